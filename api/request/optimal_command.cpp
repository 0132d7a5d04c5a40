#include <fmt/format.h>

#include "adversaries/synthesis/sketch.hpp"
#include "api/commands/optimal.hpp"
#include "api/request/command.hpp"
#include "api/request/problem.hpp"
#include "api/system/files.hpp"

namespace gridbound::api {
namespace {

struct OptimalFiles {
  std::optional<std::string> checkpoint;
  std::optional<std::string> strategy;
  std::optional<std::string> tree;
  std::optional<std::string> certificate;
  std::optional<std::string> html;
  std::optional<std::string> coq;
  std::optional<std::string> latex;
  std::optional<std::string> plot;
};

Report report_optimal(OptimalRequest request, const OptimalFiles& files, Budget& budget) {
  Report saving;
  request.options.on_round = [&](const MatchingPair& pair) {
    if (files.checkpoint)
      saving.attempt("checkpoint", [&] { write_checkpoint(*files.checkpoint, request.problem, pair); });
  };
  const auto result = std::make_shared<const OptimalResult>(run(request, budget));
  Report report = report_of(*result, saving.notes);
  if (!result->above || !result->below) {
    report.notes.emplace_back("no file was written");
    return report;
  }
  report.add_file("checkpoint", files.checkpoint,
                  [result](const std::string& path) { write_checkpoint(path, result->problem, *result); });
  report.add_file("strategy", files.strategy, [result](const std::string& path) {
    write_file(path, strategy_text(*result->above, result->problem));
  });
  report.add_file("tree", files.tree, [result](const std::string& path) {
    write_file(path, tree_text(*result->below, result->problem));
  });
  report.add_certificate(files.certificate, result);
  report.add_coq(files.coq, result);
  report.add_file("html", files.html, [result](const std::string& path, const Budget& rest) {
    write_file(path, page_of(*result, rest));
  });
  report.add_text("latex", files.latex, result, latex_of);
  report.add_plot(files.plot, result);
  return report;
}

Task read_optimal(const Arguments& arguments) {
  constexpr std::int64_t kMost = 1'000'000'000'000'000'000;
  WrittenProblem written = read_written_problem(arguments);
  std::erase_if(written.items, [](const WrittenRun& run) { return run.amount.numerator() == 0; });
  OptimalRequest request{written.at_every_scale()};
  const Instance& instance = request.problem.instance;
  if (instance.kinds() > kMaxHuntSizes)
    throw RequestError(fmt::format("{}: there are more than {} sizes", written.source, kMaxHuntSizes));
  request.options.seed = arguments.integer("seed", 0, kMost).value();
  request.options.comparisons = !arguments.has("phases-only");
  request.options.rounds = arguments.integer("rounds", 0, kMost);
  const OptimalFiles files{arguments.output_path("checkpoint"), arguments.output_path("strategy"),
                           arguments.output_path("tree"),       arguments.output_path("certificate"),
                           arguments.output_path("html"),       arguments.output_path("coq"),
                           arguments.output_path("latex"),      plot_path(arguments)};
  request.with_family = files.html || files.plot;
  if (files.checkpoint)
    blaming(field("checkpoint"), [&] { read_checkpoint(*files.checkpoint, request, *arguments.budget); });
  return {[request, files](Budget& budget) { return report_optimal(request, files, budget); },
          instance_json(instance, request.problem.symbols), instance.kinds()};
}

}  // namespace

Command optimal_command() {
  return {"optimal",
          "Find the best algorithm for these items, and an adversary that shows it.",
          "(-s N -l N | --items LIST) [FLAGS]",
          problem_options(Scope::kEveryScale) +
              Options{output_option("strategy", "save the algorithm as a strategy file"),
                      output_option("tree", "save the adversary as a batch tree"),
                      certificate_option(),
                      coq_option("both bounds"),
                      output_option("html", "write a page with the two side by side"),
                      latex_option(),
                      plot_option("the tree and, for two sizes, what the algorithm does"),
                      output_option("checkpoint", "keep both in this file, and go on from it"),
                      {"phases-only", "", "keep to strategies of phases, with no comparisons of counts"},
                      {"seed", "N", "the random seed", std::to_string(OptimalOptions().seed)},
                      {"rounds", "N",
                       "end after this many rounds (default: when the bounds meet or stop moving)"}},
          {"-s 2 -l 1", "--items 3xS,2x2S+1 --max-bin 4S+1 --strategy best.toml --certificate best.cert"},
          read_optimal};
}

}  // namespace gridbound::api
