#include "api/commands/replay.hpp"
#include "api/formats/bins_file.hpp"
#include "api/formats/doubts.hpp"
#include "api/request/command.hpp"
#include "api/request/policies.hpp"
#include "api/request/problem.hpp"
#include "api/views/packing_plot.hpp"

namespace gridbound::api {
namespace {

Task read_replay(const Arguments& arguments) {
  WrittenProblem written = read_written_problem(arguments);
  if (arguments.has("bins") == arguments.has("bins-file")) {
    throw RequestError("give either " + field("bins") + ", such as 12x2S,24xS, or " + field("bins-file"));
  }
  const std::optional<std::string> file = arguments.text("bins-file");
  const std::string source = file ? field("bins-file") + ": " + *file : field("bins");
  const std::string text =
      file ? blaming(field("bins-file"), [&] { return read_text(*file, *arguments.budget); })
           : arguments.text("bins").value();
  const WrittenBins bins = blaming(source, [&] {
    return WrittenBins(text, arguments.all("policy").size() == 1 ? arguments.text("policy") : std::nullopt,
                       *arguments.budget);
  });
  if (!written.has_letters()) blaming(source, [&] { bins.refine(written.units); });
  const Problem problem = written.on_one_instance();
  arguments.warn(source, doubts_about(bins.list(), problem.instance.max_bin() / written.units.per_one,
                                      *arguments.budget));
  const ReplayRequest request{problem, read_policies(arguments, problem),
                              blaming(source, [&] { return bins.bins(problem.symbols, problem.instance); })};
  return {[request, plot = plot_path(arguments)](Budget& budget) {
    ReplayResult result = run(request, budget);
    Report report = report_of(result);
    if (result.stopped) return report;
    report.add_file("plot", plot, [result = std::move(result)](const std::string& path, const Budget& rest) {
      write_packing_plot(path, result.problem, result.replays(), rest);
    });
    return report;
  }};
}

}  // namespace

Command replay_command() {
  return {
      "replay",
      "Show what the policies and OPT do on given bins.",
      "(-s N -l N | --items LIST) --bins LIST [FLAGS]",
      problem_options() +
          Options{policy_option(),
                  {"bins", "LIST", "the bins, such as 12x2S,24xS,397; bins of size M follow if needed"},
                  {"bins-file", "FILE",
                   "read the bins from a list, a CSV table or another command's output; - is standard input"},
                  plot_option("each policy's packing above OPT's")},
      {"-s 24 -l 12 --bins 12x2S,24xS,12xM", "-s 24 -l 12 --policy two-phase --bins 18x2S,12xS",
       "--items 3x0.3,2x0.55 --max-bin 1 --bins 2x0.6,0.85"},
      read_replay};
}

}  // namespace gridbound::api
