#include "api/views/packing_plot.hpp"

#include <fmt/format.h>

#include "api/views/gnuplot.hpp"
#include "api/views/table.hpp"

namespace gridbound::api {
namespace {

constexpr std::int64_t kMaxPlottedBins = 1'000;
constexpr Count kMaxPlottedItems = 5'000;
constexpr std::size_t kMaxPlottedPolicies = 10;

std::string panel(const Problem& problem, const std::string& title, const Bins& bins,
                  const Schedule& schedule) {
  const Instance& instance = problem.instance;
  // Rectangles as "bin, bottom, top": skipped bins, used bins, then the items of each size.
  std::vector<std::string> layers(2 + instance.kinds());
  BinStream stream(bins, instance.max_bin());
  for (std::int64_t at = 0; at < bins.length(); ++at) {
    const bool used = at < std::ssize(schedule.packings) && item_count(schedule.packings[at]) > 0;
    layers[used ? 1 : 0] += fmt::format("{} 0 {}\n", at + 1, stream.next());
    Size height = 0;
    for (std::size_t kind = instance.kinds(); used && kind-- > 0;) {
      for (Count item = 0; item < schedule.packings[at][kind]; ++item, height += instance.sizes()[kind]) {
        layers[2 + kind] += fmt::format("{} {} {}\n", at + 1, height, height + instance.sizes()[kind]);
      }
    }
  }
  std::vector<std::string> plots;
  std::string data;
  for (std::size_t layer = 0; layer < layers.size(); ++layer) {
    if (layers[layer].empty()) continue;
    std::string style = layer == 0 ? "fs empty lc rgb '#999999' title 'skipped'"
                                   : "fs solid noborder lc rgb '#c4c4c4' title 'wasted'";
    if (layer >= 2) {
      style = fmt::format("fs solid {} lc rgb '{}' title 'size {}'",
                          bins.length() > 200 ? "noborder" : "border lc rgb 'white'",
                          kColours.at((layer - 2) % kColours.size()),
                          problem.symbols.number(instance.sizes()[layer - 2]));
    }
    plots.push_back(
        fmt::format("$layer{} using 1:2:($1 - 0.45):($1 + 0.45):2:3 with boxxyerror {}", layer, style));
    data += fmt::format("$layer{} << END\n{}END\n", layer, layers[layer]);
  }
  return fmt::format("{}set title {} offset 0,-0.6\nplot [0.4:{}.6][0:{}] {}\n", data, gnuplot_string(title),
                     bins.length(), instance.max_bin(), fmt::join(plots, ", "));
}

}  // namespace

void write_packing_plot(const std::string& path, const Problem& problem,
                        const std::vector<NamedReplay>& replays) {
  std::vector<std::string> ticks;
  const Size step = problem.symbols.units.per_one == 1 ? (problem.instance.max_bin() + 3) / 4
                                                       : std::max<Size>(1, problem.instance.max_bin() / 4);
  for (Size size = 0; size <= problem.instance.max_bin(); size += step)
    ticks.push_back(fmt::format("'{}' {}", problem.symbols.number(size), size));
  std::string script = fmt::format(
      "set multiplot layout {},1 title {}\nset key outside right top reverse Left samplen 1.5\n"
      "set lmargin 10\nset rmargin 24\nset ylabel 'size'\nset ytics ({})\n",
      2 * replays.size(), gnuplot_string(problem_text(problem)), fmt::join(ticks, ", "));
  for (const auto& [policy, replay] : replays) {
    if (replay.bins.length() > kMaxPlottedBins || replays.size() > kMaxPlottedPolicies ||
        item_count(problem.instance.counts()) > kMaxPlottedItems) {
      throw InputError(fmt::format(
          "a plot has at most {} bins, {} items and {} policies; use fewer, or read the table of replay",
          kMaxPlottedBins, kMaxPlottedItems, kMaxPlottedPolicies));
    }
    script += fmt::format("set xtics {}\n", replay.bins.length() <= 20 ? "1" : "autofreq");
    script += panel(problem,
                    fmt::format("{} pays {}: ratio {}", policy, problem.symbols.number(replay.alg.cost),
                                ratio_text(replay.ratio)),
                    replay.bins, replay.alg);
    script += panel(problem, fmt::format("OPT pays {}", problem.symbols.number(replay.opt.cost)), replay.bins,
                    replay.opt);
  }
  write_plot(path, 1100, 40 + 400 * static_cast<int>(replays.size()), script + "unset multiplot\n");
}

}  // namespace gridbound::api
