#include "api/commands/curve.hpp"
#include "api/request/command.hpp"
#include "api/request/policies.hpp"
#include "api/request/problem.hpp"
#include "api/request/trees.hpp"
#include "engine/policies/builtin.hpp"
#include "verify/certificates/coq_setting.hpp"

namespace gridbound::api {
namespace {

std::optional<Size> size_of_s(const Problem& problem) {
  return problem.symbols.limit ? std::nullopt : std::optional(problem.symbols.s);
}

void require_game_of(const Problem& problem, const ScaledTree& tree) {
  if (!CoqSetting(tree).has_game_of({problem.instance, yardstick_of(problem)}))
    throw InputError("the tree has other sizes or other bounds on bins than the question");
}

ScaledTree read_adversary(const std::string& path, const Problem& problem, const Arguments& arguments) {
  if (arguments.all("adversary").size() > 1) throw RequestError("several trees need " + field("curve"));
  const TreeFile file = read_tree(path, arguments);
  const Configuration& counts = problem.instance.counts();
  ScaledTree tree = blaming(path, [&] {
    const bool has_two = counts.size() == 2 && counts[0] > 0 && counts[1] > 0;
    return file.factors && has_two ? file.at_counts({counts[0], counts[1]}, size_of_s(problem))
                                   : file.scaled(size_of_s(problem));
  });
  require_game_of(problem, tree);
  if (CoqSetting(tree).unit != CoqSetting(problem.instance, yardstick_of(problem)).unit &&
      !arguments.has("any-proportion"))
    throw InputError("the tree has its items in other proportions than the question");
  return tree;
}

Task read_ratio_curve(const Arguments& arguments) {
  arguments.refuse_beside("curve", {"any-proportion", "scale", "rules", "coq"});
  const WrittenProblem written = read_two_sizes(arguments);
  const Problem problem = written.at_every_scale();
  RatioCurveRequest request;
  for (const std::string& name : policy_names(arguments, problem.instance))
    request.subjects.push_back(read_ratio_subject(name, written, false, arguments));
  require_one_policy(arguments, request.subjects.size());
  request.adversary = arguments.get("adversary", [&](const std::string& /*last*/) {
    TreeCurveRequest trees = read_linear_trees(arguments.all("adversary"), size_of_s(problem), arguments);
    require_game_of(problem, trees.trees.front().at({1, 1}));
    return trees;
  });
  const auto task = [request, certificate = arguments.output_path("certificate"),
                     csv = arguments.output_path("csv"), latex = arguments.output_path("latex"),
                     plot = plot_path(arguments)](Budget& budget) {
    const auto result = std::make_shared<RatioCurveResult>(run(request, budget));
    Report report = report_of(*result);
    if (!result->answers.front().points.empty() || !result->answers.front().pieces.empty()) {
      report.add_certificate(certificate, result);
    } else if (certificate) {
      report.notes.emplace_back("no certificate was written");
    }
    report.add_text("csv", csv, result, csv_of);
    report.add_plot(plot, result);
    if (!result->stopped) report.add_text("latex", latex, result, latex_of);
    if (result->stopped && latex) report.notes.emplace_back("no theorem was written");
    return report;
  };
  return {task, instance_json(problem.instance, problem.symbols), problem.instance.kinds()};
}

Task read_ratio(const Arguments& arguments) {
  if (arguments.has("curve")) return read_ratio_curve(arguments);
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
  const auto csv = arguments.output_path("csv");
  const auto latex = arguments.output_path("latex");
  const auto plot = plot_path(arguments);
  require_one_policy(arguments, request.subjects.size());
  if (plot && (problem.instance.kinds() != 2 ||
               (!request.any_proportion && std::ranges::count(problem.instance.counts(), 0) > 0)))
    throw RequestError(field("plot") + " draws the plane of items left, which needs items of just two sizes");
  if (coq && problem.instance.sizes().back() > problem.instance.max_bin())
    throw RequestError(field("coq") + " needs every size to fit M; leave the others out");
  request.adversary = arguments.get(
      "adversary", [&](const std::string& path) { return read_adversary(path, problem, arguments); });
  const auto task = [=](Budget& budget) {
    const auto shared = std::make_shared<RatioResult>(run(request, budget));
    const RatioResult& result = *shared;
    Report report = report_of(result);
    report.add_text("csv", csv, shared, csv_of);
    if (result.answers.front().proof.finished()) {
      report.add_certificate(certificate, shared);
    } else if (certificate) {
      report.notes.emplace_back("no certificate was written");
    }
    for (const RatioResult::Answer& answer : result.answers) {
      if (request.scale && !answer.proof.family)
        report.notes.push_back(answer.subject.name + " has no bad sequence to give, as its lower end is 1");
    }
    if (!result.stopped) {
      report.add_coq(coq, shared);
      report.add_text("latex", latex, shared, latex_of);
      report.add_plot(plot, shared);
    } else if (coq || latex || plot) {
      report.notes.emplace_back(plot ? "no theorem or plot was written" : "no theorem was written");
    }
    if (result.answers.front().machine) {
      report.add_text("rules", rules, shared, rules_text);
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
          "(-s N -l N | --items LIST | --curve) [FLAGS]",
          problem_options(Scope::kEveryScale) +
              Options{policy_option(),
                      {"any-proportion", "", "the adversary picks the proportions of the items too"},
                      {"curve", "",
                       "give the ratio at every proportion of two sizes (default: the paper's), and ignore "
                       "the counts"},
                      {"scale", "N", "also give the bad sequence for this many times the counts, for replay"},
                      output_option("rules", "save the policy as it was analysed, as a strategy file"),
                      certificate_option(),
                      coq_option("the upper end, and the adversary's bound,"),
                      latex_option(),
                      plot_option("the curve, or what the policy does with the items that it has left"),
                      output_option("csv", "write the table, with exact fractions"),
                      {"adversary", "FILE",
                       "also prove what this batch tree forces on every algorithm, for the same items; a "
                       "curve takes several",
                       "", '\0', true}},
          {"-s 3 -l 2", "-s 3 -l 2 --policy two-phase -S 100 --certificate ratio.cert",
           "--items 3xS,2x2S+1 --max-bin 4S+1 --policy fill:2/3 --any-proportion",
           "--curve --policy memoryless --latex theorem.tex --plot curve.tex"},
          read_ratio};
}

}  // namespace gridbound::api
