#include "api/commands/ratio.hpp"
#include "api/request/command.hpp"
#include "api/request/policies.hpp"
#include "api/request/problem.hpp"
#include "api/request/trees.hpp"
#include "api/system/files.hpp"
#include "engine/policies/builtin.hpp"
#include "verify/certificates/coq_setting.hpp"

namespace gridbound::api {
namespace {

ScaledTree read_adversary(const std::string& path, const Problem& problem, const Arguments& arguments) {
  const TreeFile file = read_tree(path, arguments);
  ScaledTree tree = file.scaled(problem.symbols.limit ? std::nullopt : std::optional(problem.symbols.s));
  const CoqSetting its(tree);
  const CoqSetting asked(problem.instance, yardstick_of(problem));
  if (!its.has_game_of(asked))
    throw InputError("the tree has other sizes or other bounds on bins than the question");
  if (its.unit != asked.unit && !arguments.has("any-proportion"))
    throw InputError("the tree has its items in other proportions than the question");
  return tree;
}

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
  const auto coq = arguments.output_path("coq");
  for (const char* const name : {"rules", "certificate", "coq"}) {
    if (arguments.has(name) && request.subjects.size() != 1)
      throw RequestError(field(name) + " is for one policy; choose it with " + field("policy"));
  }
  if (coq && problem.instance.sizes().back() > problem.instance.max_bin())
    throw RequestError(field("coq") + " needs every size to fit M; leave the others out");
  request.adversary = arguments.get(
      "adversary", [&](const std::string& path) { return read_adversary(path, problem, arguments); });
  const auto task = [=](Budget& budget) {
    const RatioResult result = run(request, budget);
    Report report = report_of(result);
    if (result.answers.front().proof.finished()) {
      report.add_file("certificate", certificate,
                      [result](const std::string& path) { write_certificate(path, result); });
    } else if (certificate) {
      report.notes.emplace_back("no certificate was written");
    }
    for (const RatioResult::Answer& answer : result.answers) {
      if (request.scale && !answer.proof.family)
        report.notes.push_back(answer.subject.name + " has no bad sequence to give, as its lower end is 1");
    }
    if (!result.stopped) {
      report.add_file("coq", coq, [result](const std::string& path) { write_coq_theorem(path, result); });
    } else if (coq) {
      report.notes.emplace_back("no theorem was written");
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
                      certificate_option(),
                      coq_option("the upper end, and the adversary's bound,"),
                      {"adversary", "FILE",
                       "also prove what this batch tree forces on every algorithm, for the same items"}},
          {"-s 3 -l 2", "-s 3 -l 2 --policy two-phase -S 100 --certificate ratio.cert",
           "--items 3xS,2x2S+1 --max-bin 4S+1 --policy fill:2/3 --any-proportion"},
          read_ratio};
}

}  // namespace gridbound::api
