#include "api/views/bounds_plot.hpp"

#include <fmt/format.h>

#include <map>

#include "api/views/gnuplot.hpp"

namespace gridbound::api {
namespace {

// Rows with one ℓ/s, by (items, S). With s = 0 the slope is off the plot, and such rows are left out.
using RowFamily = std::map<std::pair<Count, Size>, const BoundsRow*>;

std::string point(const std::string& x, const BoundsRow& row) {
  return fmt::format("{} {} {} {} {}\n", x, row.limit.decimal(9), row.forced.decimal(9),
                     row.value ? row.value->decimal(9) : "NaN", row.two_phase.worst.decimal(9));
}

std::string data_blocks(const std::map<Ratio, RowFamily>& families) {
  std::string figure = "$figure << END\n";
  std::string blocks;
  int index = 0;
  for (const auto& [slope, family] : families) {
    figure += point(slope.decimal(), *family.rbegin()->second);
    std::map<Count, std::string> by_items;
    std::map<Size, std::string> by_size;
    for (const auto& [key, row] : family) {
      by_items[key.first] += point(std::to_string(key.second), *row);
      by_size[key.second] += point(std::to_string(key.first), *row);
    }
    const auto longest = [](const auto& series) {
      const auto points = [](const auto& entry) { return std::ranges::count(entry.second, '\n'); };
      return std::ranges::max_element(series.rbegin(), series.rend(), {}, points)->second;
    };
    blocks += fmt::format("$size{0} << END\n{1}END\n$items{0} << END\n{2}END\n", index++, longest(by_items),
                          longest(by_size));
  }
  return figure + "END\n" + blocks;
}

std::string series(const std::map<Ratio, RowFamily>& families, const char* block, const char* column,
                   bool titled) {
  std::vector<std::string> lines;
  for (const auto& [slope, family] : families) {
    lines.push_back(fmt::format(
        "${}{} using 1:({}) with linespoints pt 7 ps 0.6 lw 1.5 lc rgb '{}' title '{}'", block, lines.size(),
        column, kColours.at(lines.size() % kColours.size()), titled ? "ℓ/s = " + slope.text() : ""));
  }
  return fmt::format("{}", fmt::join(lines, ", "));
}

}  // namespace

void write_bounds_plot(const std::string& path, const std::vector<BoundsRow>& rows,
                       const RatioCurves& curves) {
  std::map<Ratio, RowFamily> families;
  for (const BoundsRow& row : rows) {
    if (row.of.small > 0)
      families[{row.of.large, row.of.small}][{row.of.small + row.of.large, row.of.size}] = &row;
  }
  if (families.empty()) throw InputError("no row has s > 0, so none has a place on the axis ℓ/s");
  std::string points;
  std::string lines;
  for (std::size_t at = 0; at < curves.size(); ++at) {
    points += fmt::format("$curve{} << END\n", at);
    for (const auto& [slope, ratio] : curves[at].second)
      points += slope.decimal() + ' ' + decimal_text(ratio) + '\n';
    points += "END\n";
    lines += fmt::format(", $curve{} with lines lw 1.6 lc rgb '{}' title {}", at, kColours.at(at),
                         gnuplot_string(curves[at].first));
  }
  const std::string script =
      points + data_blocks(families) +
      fmt::format(R"(
set multiplot layout 2,2
set grid lc rgb '#dddddd' dt solid
set key bottom right reverse Left samplen 2
set title 'The limit, and the largest instances'
set xlabel 'ℓ/s'
set ylabel 'ratio'
set samples 600
limit(x) = x <= 0.5 ? 1 + x/(2*x + 1) : x <= 5.0/6 ? 1.25 : 1 + 2/(3 + 6*x)
plot [0:{0} < 1.8 ? 2 : 1.1*{0}][1:*] limit(x) lw 2 lc rgb 'black' title 'Theorems 3.1 and 6.3', \
  $figure using 1:5 pt 10 ps 1.5 lc rgb '#D55E00' title 'two-phase, worst case', \
  $figure using 1:3 pt 6 ps 1.5 lc rgb '#0072B2' title 'forced by the adversary'
set title 'Competitive ratios as S grows, each proven'
set key bottom center maxrows 3
plot [0:2][1:1.55] limit(x) lw 6 lc rgb '#cccccc' title 'Theorem 3.1'{3}
set key bottom right maxrows 9
set title 'As S grows: the lower bound closes in'
set xlabel 'S'
set ylabel 'forced − limit'
set logscale x
set format x '%.0s%c'
set offsets graph 0.02, graph 0.02, graph 0.05, graph 0.05
plot {1}
set title 'As the items grow: the upper bound closes in'
set xlabel 's + ℓ'
set ylabel 'two-phase − limit'
set logscale x 2
set format x '%.0f'
set key top right
plot {2}
unset multiplot
)",
                  families.rbegin()->first.decimal(), series(families, "size", "$3 - $2", true),
                  series(families, "items", "$5 - $2", true), lines);
  write_plot(path, 1100, 820, script);
}

}  // namespace gridbound::api
