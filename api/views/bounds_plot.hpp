#pragma once

#include <string>
#include <vector>

#include "verify/paper/bounds.hpp"

namespace gridbound::api {

// By policy: its ratio at values of ℓ/s.
using RatioCurves = std::vector<std::pair<std::string, std::vector<std::pair<Ratio, Rational>>>>;

// The paper's Figure 1 with the measured points, the competitive ratios, and the convergence in S and in the
// number of items. `worst_cases` has those of further policies, on the largest instances.
void write_bounds_plot(const std::string& path, const std::vector<BoundsRow>& rows, const RatioCurves& curves,
                       const RatioCurves& worst_cases = {});

}  // namespace gridbound::api
