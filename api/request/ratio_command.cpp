#include "api/commands/ratio.hpp"
#include "api/request/command.hpp"
#include "api/request/policies.hpp"
#include "api/request/problem.hpp"
#include "api/system/files.hpp"
#include "engine/policies/builtin.hpp"

namespace gridbound::api {
namespace {

Task read_ratio(const Arguments& arguments) {
  const WrittenProblem written = read_written_problem(arguments);
  const Problem problem = written.at_every_scale();
  RatioRequest request{{}, arguments.has("any-proportion"), arguments.integer("scale", 1, kMaxItems)};
  for (const std::string& name : policy_names(arguments, problem.instance)) {
    if (name == "two-phase" && request.any_proportion && !arguments.has("policy")) continue;
    request.subjects.push_back(read_ratio_subject(name, written, request.any_proportion, arguments));
  }
  const auto certificate = arguments.output_path("certificate");
  const auto rules = arguments.output_path("rules");
  if ((certificate || rules) && request.subjects.size() != 1)
    throw RequestError(field(rules ? "rules" : "certificate") + " is for one policy; choose it with " +
                       field("policy"));
  const auto task = [=](Budget& budget) {
    const RatioResult result = run(request, budget);
    Report report = report_of(result);
    if (result.answers.front().proof.finished()) {
      report.add_file("certificate", certificate,
                      [result](const std::string& path) { write_certificate(path, result); });
    } else if (certificate) {
      report.notes.emplace_back("no certificate was written");
    }
    if (result.answers.front().machine) {
      report.add_file("rules", rules,
                      [result](const std::string& path) { write_file(path, rules_text(result)); });
    } else if (rules) {
      report.notes.emplace_back("no rules were written");
    }
    return report;
  };
  return {task, instance_json(problem.instance, problem.symbols), problem.instance.kinds()};
}

}  // namespace

Command ratio_command() {
  return {"ratio",
          "Compute and prove each policy's competitive ratio.",
          "(-s N -l N | --items LIST) [FLAGS]",
          problem_options(Scope::kEveryScale) +
              Options{policy_option(),
                      {"any-proportion", "", "the adversary picks the proportions of the items too"},
                      {"scale", "N", "also give the bad sequence for this many times the counts, for replay"},
                      output_option("rules", "save the policy as it was analysed, as a strategy file"),
                      certificate_option()},
          {"-s 3 -l 2", "-s 3 -l 2 --policy two-phase -S 100 --certificate ratio.cert",
           "--items 3xS,2x2S+1 --max-bin 4S+1 --policy fill:2/3 --any-proportion"},
          read_ratio};
}

}  // namespace gridbound::api
