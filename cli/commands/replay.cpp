#include <fmt/core.h>

#include "cli/output/packing_table.hpp"
#include "cli/output/table.hpp"
#include "cli/policies.hpp"
#include "cli/views/gnuplot.hpp"
#include "cli/views/packing_plot.hpp"

namespace gridbound::cli {
namespace {

struct Request {
  Problem problem;
  std::vector<NamedPolicy> policies;
  Bins bins;
  std::optional<std::string> plot;
};

Bins read_bins(const Arguments& arguments, const Problem& problem) {
  if (arguments.has("bins") == arguments.has("bins-file")) {
    throw InputError("give either --bins or --bins-file, as in --bins 12x2S,24xS");
  }
  const auto parse = [&](const std::string& text) {
    Bins bins = parse_bins(text, problem.symbols, problem.instance);
    if (bins.length() == 0) throw InputError("there are no bins");
    return bins;
  };
  if (const auto bins = arguments.get("bins", parse)) return *bins;
  return arguments
      .get("bins-file",
           [&](const std::string& path) {
             const std::string text = read_text(path);
             return blaming(path, [&] { return parse(text); });
           })
      .value();
}

void add_result(const Request& request, const std::string& policy, const Replay& replayed, Report& report) {
  const std::int64_t added = replayed.bins.length() - request.bins.length();
  Json result = result_json(policy, replayed);
  result["added_bins"] = added;
  for (const FoldedBins& bins : fold_bins(request.problem.instance, replayed)) {
    result["packings"].push_back(
        {{"count", bins.run.count}, {"size", bins.run.size}, {"alg", bins.alg}, {"opt", bins.opt}});
  }
  if (!report.json["results"].empty()) report.text += '\n';
  report.json["results"].push_back(std::move(result));
  report.text += fmt::format("{}: ratio {}, ALG {}, OPT {}\n", policy, ratio_text(replayed.ratio),
                             replayed.alg.cost, replayed.opt.cost);
  if (added > 0)
    report.text += fmt::format("Items were left after the bins given, so {}xM were added.\n", added);
  report.text += packing_table(request.problem, "ALG", replayed);
}

Report run(const Request& request, Budget& budget) {
  Report report = report_on(request.problem);
  report.json["results"] = Json::array();
  std::vector<NamedReplay> replays;
  const auto stopped = until_stopped([&] {
    for (const NamedPolicy& named : request.policies) {
      const Replay replayed = playing(named, request.problem.symbols, [&](const Policy& policy) {
        return replay(request.problem.instance, policy, request.bins, budget);
      });
      add_result(request, named.name, replayed, report);
      if (request.plot) replays.push_back({named.name, replayed});
    }
    if (request.plot)
      report.writes.emplace_back([=] { write_packing_plot(*request.plot, request.problem, replays); });
  });
  if (stopped) report.mark_stopped(*stopped);
  return report;
}

Task prepare(const Arguments& arguments) {
  const Problem problem = read_problem(arguments);
  const Request request{problem, read_policies(arguments, problem.instance), read_bins(arguments, problem),
                        plot_path(arguments)};
  return [request](Budget& budget) { return run(request, budget); };
}

}  // namespace

Command replay_command() {
  return {"replay",
          "Show what the policies and OPT do on given bins.",
          "(-s N -l N | --items LIST) --bins LIST [FLAGS]",
          problem_options() +
              Options{policy_option(),
                      {"bins", "LIST", "the bins, such as 12x2S,24xS,397; bins of size M follow if needed"},
                      {"bins-file", "FILE", "read the bins from a file, or from standard input for -"},
                      plot_option("each policy's packing above OPT's")},
          {"-s 24 -l 12 --bins 12x2S,24xS,12xM", "-s 24 -l 12 --policy two-phase --bins 18x2S,12xS"},
          prepare};
}

}  // namespace gridbound::cli
