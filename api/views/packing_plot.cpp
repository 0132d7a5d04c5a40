#include "api/views/packing_plot.hpp"

#include <fmt/format.h>

#include "api/views/document.hpp"
#include "api/views/plot.hpp"

namespace gridbound::api {
namespace {

constexpr std::int64_t kMaxPlottedBins = 1'000;
constexpr Count kMaxPlottedItems = 5'000;
constexpr std::size_t kMaxPlottedPolicies = 10;
constexpr std::int64_t kMostBinsWithBorders = 120;
constexpr std::int64_t kMostNumberedBins = 12;

Graph packing_graph(const Problem& problem, const std::string& title, const Bins& bins,
                    const Schedule& schedule) {
  const Instance& instance = problem.instance;
  Graph graph{
      title, {"", 0.4, static_cast<double>(bins.length()) + 0.6}, {"size", 0, instance.max_bin()}, {}, 0.13,
      false};
  const Size step = problem.symbols.units.per_one == 1 ? (instance.max_bin() + 3) / 4
                                                       : std::max<Size>(1, instance.max_bin() / 4);
  for (Size size = 0; size <= instance.max_bin(); size += step)
    graph.y.ticks.emplace_back(size, problem.symbols.number(size));
  for (std::int64_t at = 1; at <= bins.length() && bins.length() <= kMostNumberedBins; ++at)
    graph.x.ticks.emplace_back(at, std::to_string(at));
  graph.series = {{"skipped", {"#999999", "#FFFFFF", 0.05}}, {"wasted", {"", "#C4C4C4"}}};
  for (std::size_t kind = 0; kind < instance.kinds(); ++kind) {
    graph.series.push_back(
        {"size " + problem.symbols.number(instance.sizes()[kind]),
         {bins.length() > kMostBinsWithBorders ? "" : "#FFFFFF", kColours.at(kind % kColours.size()), 0.04}});
  }
  BinStream stream(bins, instance.max_bin());
  for (std::int64_t at = 0; at < bins.length(); ++at) {
    const auto add = [&](std::size_t layer, Size bottom, Size top) {
      const auto middle = static_cast<double>(at + 1);
      graph.series[layer].paths.push_back(
          rectangle({middle - 0.45, static_cast<double>(bottom)}, {middle + 0.45, static_cast<double>(top)}));
    };
    const bool used = at < std::ssize(schedule.packings) && item_count(schedule.packings[at]) > 0;
    add(used ? 1 : 0, 0, stream.next());
    Size height = 0;
    for (std::size_t kind = instance.kinds(); used && kind-- > 0;) {
      for (Count item = 0; item < schedule.packings[at][kind]; ++item, height += instance.sizes()[kind])
        add(2 + kind, height, height + instance.sizes()[kind]);
    }
  }
  return graph;
}

}  // namespace

void write_packing_plot(const std::string& path, const Problem& problem,
                        const std::vector<NamedReplay>& replays, const Budget& budget) {
  Plot plot{problem_text(problem), {}, 1, 84};
  for (const auto& [policy, replay] : replays) {
    if (replay.bins.length() > kMaxPlottedBins || replays.size() > kMaxPlottedPolicies ||
        item_count(problem.instance.counts()) > kMaxPlottedItems) {
      throw InputError(fmt::format(
          "a plot has at most {} bins, {} items and {} policies; use fewer, or read the table of replay",
          kMaxPlottedBins, kMaxPlottedItems, kMaxPlottedPolicies));
    }
    Graph of_policy =
        packing_graph(problem,
                      fmt::format("{} pays {}: ratio {}", verbatim(policy),
                                  problem.symbols.number(replay.alg.cost), ratio_text(replay.ratio)),
                      replay.bins, replay.alg);
    // The two share a legend.
    for (Graph::Series& series : of_policy.series) series.title.clear();
    plot.panels.emplace_back(std::move(of_policy));
    plot.panels.emplace_back(packing_graph(problem, "OPT pays " + problem.symbols.number(replay.opt.cost),
                                           replay.bins, replay.opt));
  }
  write_plot(path, plot, budget);
}

}  // namespace gridbound::api
