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

Graph figure_1(const RowFamilies& families, const std::vector<PlottedPolicy>& policies) {
  const double last = std::max(kUsualLastSlope, 1.1 * plotted(families.rbegin()->first));
  Graph graph{"The limit, and the largest instances", {"ℓ/s", 0, last}, {"ratio", 1}, {theorem_series(last)}};
  graph.series.push_back({"forced by the adversary", {"#606060"}});
  for (const auto& [slope, family] : families)
    graph.series.back().marks.push_back({plotted(slope), plotted(family.rbegin()->second->forced)});
  for (std::size_t at = 0; at < policies.size(); ++at) {
    if (policies[at].worst_cases.empty()) continue;
    graph.series.push_back({verbatim(policies[at].name) + ", worst case", line_style(at), {}, {}, 3});
    for (const auto& [slope, ratio] : policies[at].worst_cases)
      graph.series.back().marks.push_back({plotted(slope), plotted(ratio)});
  }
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
                       std::vector<PlottedPolicy> policies, const Budget& budget) {
  for (const auto& [name, points] : curves) {
    Curve& curve = policies.emplace_back(PlottedPolicy{name}).curve;
    for (const auto& [slope, ratio] : points)
      curve.points.push_back({{slope.denominator(), slope.numerator()}, ratio, ratio});
  }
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
  for (std::size_t at = 0; at < policies.size(); ++at) {
    Graph::Series series = curve_series(policies[at].curve, kUsualLastSlope);
    series.title = verbatim(policies[at].name);
    series.style = line_style(at);
    if (!series.paths.empty() || !series.marks.empty()) proven.series.push_back(std::move(series));
  }
  Plot plot{"", {}, 2, 42};
  plot.panels = {figure_1(families, policies), proven, convergence(families, true),
                 convergence(families, false)};
  write_plot(path, plot, budget);
}

}  // namespace gridbound::api
