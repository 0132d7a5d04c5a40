#include "api/views/bounds_plot.hpp"

#include <map>

#include "api/views/curve_plot.hpp"
#include "api/views/document.hpp"

namespace gridbound::api {
namespace {

// Rows with one ℓ/s, by (items, S). With s = 0 the slope is off the plot, and such rows are left out.
using RowFamilies = std::map<Ratio, std::map<std::pair<Count, Size>, const BoundsRow*>>;

double plotted(Ratio ratio) {
  return approximate(rational(ratio));
}

Canvas::Path path_of(const RatioCurves::value_type::second_type& points) {
  Canvas::Path path;
  for (const auto& [slope, ratio] : points) path.push_back({plotted(slope), approximate(ratio)});
  return path;
}

Graph figure_1(const RowFamilies& families, const RatioCurves& worst_cases) {
  const double last = std::max(kUsualLastSlope, 1.1 * plotted(families.rbegin()->first));
  Graph graph{"The limit, and the largest instances", {"ℓ/s", 0, last}, {"ratio", 1}, {theorem_series(last)}};
  graph.series.push_back({verbatim("two-phase") + ", worst case", line_style(4), {}, {}, 3});
  graph.series.push_back({"forced by the adversary", line_style(0)});
  for (const auto& [slope, family] : families) {
    const BoundsRow& largest = *family.rbegin()->second;
    graph.series[1].marks.push_back({plotted(slope), plotted(largest.two_phase.worst)});
    graph.series[2].marks.push_back({plotted(slope), plotted(largest.forced)});
  }
  for (const auto& [name, points] : worst_cases)
    graph.series.push_back(
        {verbatim(name) + ", worst case", line_style(graph.series.size() - 2), {}, path_of(points), 4});
  return graph;
}

// For each ℓ/s, the longest series in which only S, or only the number of items, varies.
Graph convergence(const RowFamilies& families, bool in_size) {
  Graph graph = in_size
                    ? Graph{"As S grows: the lower bound closes in", {"S", {}, {}, 10}, {"forced − limit"}}
                    : Graph{"As the items grow: the upper bound closes in",
                            {"s + ℓ", {}, {}, 2},
                            {verbatim("two-phase") + " − limit"}};
  for (const auto& [slope, family] : families) {
    std::map<Size, Canvas::Path> by_other;
    for (const auto& [key, row] : family) {
      const auto [items, size] = key;
      by_other[in_size ? items : size].push_back(
          {static_cast<double>(in_size ? size : items),
           plotted(in_size ? row->forced : row->two_phase.worst) - plotted(row->limit)});
    }
    const Canvas::Path& longest =
        std::ranges::max_element(by_other.rbegin(), by_other.rend(), {}, [](const auto& entry) {
          return entry.second.size();
        })->second;
    graph.series.push_back({"ℓ/s = " + slope.text(), line_style(graph.series.size()), {longest}, longest});
  }
  return graph;
}

}  // namespace

void write_bounds_plot(const std::string& path, const std::vector<BoundsRow>& rows, const RatioCurves& curves,
                       const RatioCurves& worst_cases) {
  RowFamilies families;
  for (const BoundsRow& row : rows) {
    if (row.of.small > 0)
      families[{row.of.large, row.of.small}][{row.of.small + row.of.large, row.of.size}] = &row;
  }
  if (families.empty()) throw InputError("no row has s > 0, so none has a place on the axis ℓ/s");
  Graph proven{"Competitive ratios as S grows, each proven",
               {"ℓ/s", 0, kUsualLastSlope},
               {"ratio", 1},
               {theorem_series(kUsualLastSlope)}};
  for (const auto& [name, points] : curves)
    proven.series.push_back({verbatim(name), line_style(proven.series.size() - 1), {path_of(points)}});
  Plot plot{"", {}, 2, 42};
  for (Graph graph :
       {figure_1(families, worst_cases), proven, convergence(families, true), convergence(families, false)}) {
    graph.aspect = 0.38;  // so that all four fit a page
    plot.panels.emplace_back(std::move(graph));
  }
  write_plot(path, plot);
}

}  // namespace gridbound::api
