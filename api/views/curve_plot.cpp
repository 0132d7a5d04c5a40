#include "api/views/curve_plot.hpp"

#include "engine/model/theorem.hpp"

namespace gridbound::api {
namespace {

constexpr int kStepsPerLine = 48;

Canvas::Style bound_style() {
  return {"#C4C4C4", "", 0.55};
}

double slope_of(Proportion at) {
  return at.small == 0 ? std::numeric_limits<double>::infinity() : approximate(rational(at.large, at.small));
}

}  // namespace

Graph::Series curve_series(const Curve& curve, double last) {
  Graph::Series series;
  for (const Curve::Stretch& piece : curve.pieces) {
    const double from = slope_of(piece.from);
    const double to = std::min(slope_of(piece.to), last);
    if (from >= to) continue;
    Canvas::Path& path = series.paths.emplace_back();
    for (int step = 0; step <= kStepsPerLine; step += piece.formula.is_constant() ? kStepsPerLine : 1) {
      const double slope = from + (to - from) * step / kStepsPerLine;
      path.push_back({slope, approximate(piece.formula.at({1, slope}))});
    }
  }
  for (const auto& [at, lower, upper] : curve.points) {
    if (slope_of(at) > last) continue;
    series.marks.push_back({slope_of(at), approximate(upper)});
    if (lower == upper) continue;
    series.marks.push_back({slope_of(at), approximate(lower)});
    series.paths.emplace_back(series.marks.end() - 2, series.marks.end());
  }
  return series;
}

Graph::Series theorem_series(double last) {
  constexpr std::int64_t kSmall = 60;  // both breakpoints are whole here
  Canvas::Path path;
  for (std::int64_t large = 0; static_cast<double>(large) <= last * kSmall; large += 1 + large / (2 * kSmall))
    path.push_back(
        {static_cast<double>(large) / kSmall, approximate(rational(theorem_limit(kSmall, large)))});
  return {"Theorem 3.1", bound_style(), {path}};
}

Plot curve_plot(const std::string& title, const std::vector<NamedCurve>& curves, bool with_theorem) {
  constexpr double kFarthestBreak = 8;  // that the axis is stretched for
  double last = kUsualLastSlope;
  for (const NamedCurve& each : curves) {
    for (const Curve::Stretch& piece : each.curve.pieces) {
      if (slope_of(piece.from) <= kFarthestBreak) last = std::max(last, 1.2 * slope_of(piece.from));
    }
  }
  Graph graph{title, {"ℓ/s", 0, last}, {"competitive ratio", 1}};
  if (with_theorem) graph.series.push_back(theorem_series(last));
  std::size_t colour = 0;
  for (const NamedCurve& each : curves) {
    Graph::Series& series = graph.series.emplace_back(curve_series(each.curve, last));
    series.title = each.title;
    series.style = each.is_bound ? Canvas::Style{"#808080", "", 0.35} : line_style(colour++);
  }
  return {"", {graph}};
}

}  // namespace gridbound::api
