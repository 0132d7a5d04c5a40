#pragma once

#include "api/views/plot.hpp"
#include "engine/curve/curve.hpp"

namespace gridbound::api {

inline constexpr double kUsualLastSlope = 2;  // of an axis ℓ/s

// Theorem 3.1's bound, up to this ℓ/s.
Graph::Series theorem_series(double last);

// Formulas are lines, and other proportions are marks at both ends of what is proven.
Graph::Series curve_series(const Curve& curve, double last);

struct NamedCurve {
  std::string title;
  const Curve& curve;
  bool is_bound = false;  // from below, for all the others
};

Plot curve_plot(const std::string& title, const std::vector<NamedCurve>& curves, bool with_theorem);

}  // namespace gridbound::api
