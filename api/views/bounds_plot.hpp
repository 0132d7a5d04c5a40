#pragma once

#include <map>
#include <string>
#include <vector>

#include "engine/curve/curve.hpp"
#include "verify/paper/bounds.hpp"

namespace gridbound::api {

// By policy: its competitive ratio at values of ℓ/s.
using RatioCurves = std::vector<std::pair<std::string, std::vector<std::pair<Ratio, Rational>>>>;

struct PlottedPolicy {
  std::string name;
  Curve curve = {};
  std::map<Ratio, Ratio> worst_cases = {};  // by ℓ/s, on the largest instances
};

// The paper's Figure 1 with the measured points, the competitive ratios, and the convergence in S and in the
// number of items.
void write_bounds_plot(const std::string& path, const std::vector<BoundsRow>& rows, const RatioCurves& curves,
                       std::vector<PlottedPolicy> policies = {});

}  // namespace gridbound::api
