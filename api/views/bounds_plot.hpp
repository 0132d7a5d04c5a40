#pragma once

#include <string>
#include <vector>

#include "api/commands/bounds.hpp"

namespace gridbound::api {

// The paper's Figure 1 with the measured points, the competitive ratios, and the convergence in S and in the
// number of items.
void write_bounds_plot(const std::string& path, const std::vector<BoundsRow>& rows, const RatioCurves& curves,
                       std::vector<PlottedPolicy> policies = {}, const Budget& budget = Budget::of_thread());

}  // namespace gridbound::api
