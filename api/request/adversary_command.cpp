#include "api/commands/adversary.hpp"
#include "api/request/command.hpp"
#include "api/request/policies.hpp"
#include "api/request/problem.hpp"
#include "api/views/drawings.hpp"

namespace gridbound::api {
namespace {

Task read_adversary(const Arguments& arguments) {
  const Problem problem = read_problem(arguments);
  blaming(field("items") + ", " + field("min-bin") + " and " + field("max-bin"),
          [&] { return TheoremAdversary(problem.instance); });
  const AdversaryRequest request{problem, read_policies(arguments, problem), arguments.has("all-replies")};
  const auto task = [request, dot = arguments.output_path("dot")](Budget& budget) {
    const AdversaryResult result = run(request, budget);
    Report report = report_of(result);
    if (!result.stopped)
      report.add_file("dot", dot, [result](const std::string& path) { write_theorem_drawing(path, result); });
    return report;
  };
  return {task, instance_json(problem.instance, problem.symbols), effort_of(problem.instance)};
}

}  // namespace

Command adversary_command() {
  return {
      "adversary",
      "Play Theorem 3.1's adversary against each policy.",
      "-s N -l N [FLAGS]",
      problem_options() + Options{policy_option(),
                                  {"all-replies", "", "show the best that any algorithm can do after each k"},
                                  dot_option("the adversary's cases")},
      {"-s 24 -l 16", "-s 24 -l 36 --policy two-phase --all-replies"},
      read_adversary};
}

}  // namespace gridbound::api
