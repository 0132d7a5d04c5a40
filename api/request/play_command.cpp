#include "api/commands/play.hpp"
#include "api/request/command.hpp"
#include "api/request/policies.hpp"
#include "api/request/problem.hpp"
#include "api/request/trees.hpp"
#include "api/views/packing_plot.hpp"

namespace gridbound::api {
namespace {

Task read_play(const Arguments& arguments) {
  const std::string& operand =
      arguments.only_operand("a batch tree, such as examples/adversaries/seven-fifths.toml");
  const TreeFile file = read_tree(operand, arguments);
  const Size size = arguments.integer("size", 2, kMaxS).value();
  const std::int64_t scale = arguments.integer("scale", 1, kMaxItems).value();
  const ScaledTree tree = blaming(operand, [&] { return file.scaled(size); });
  const Instance instance = blaming(field("scale"), [&] { return instance_of(tree, scale); });
  const Problem problem{
      instance, {size, instance.max_bin(), file.tree.max_bin.a != 0 && !file.units.epsilon, file.units}};
  const PlayRequest request{tree, scale, problem, read_policies(arguments, problem)};
  return {[request, plot = plot_path(arguments)](Budget& budget) {
    const PlayResult result = run(request, budget);
    Report report = report_of(result);
    if (result.stopped) return report;
    report.add_file("plot", plot, [result](const std::string& path, const Budget& rest) {
      std::vector<NamedReplay> replays;
      for (const PlayResult::Game& game : result.games) replays.push_back(game.replay.replays().front());
      write_packing_plot(path, result.request.problem, replays, rest);
    });
    return report;
  }};
}

}  // namespace

Command play_command() {
  return {"play",
          "Run a batch tree against each policy on a real instance.",
          "FILE [--policy P] [--scale N] [FLAGS]",
          {policy_option(),
           {"scale", "N", "the instance has this many times the tree's amounts", "12"},
           {"size", "N", "S, the small size", std::to_string(kUsualS), 'S'},
           min_bin_option(),
           plot_option("each policy's packing above OPT's")},
          {"examples/adversaries/seven-fifths.toml --policy fullest --scale 10"},
          read_play,
          true};
}

}  // namespace gridbound::api
