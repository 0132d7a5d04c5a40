#pragma once

#include <string>
#include <vector>

#include "verify/paper/bounds.hpp"

namespace gridbound::api {

// The paper's Figure 1 with the measured points, and the convergence in S and in the number of items.
void write_bounds_plot(const std::string& path, const std::vector<BoundsRow>& rows);

}  // namespace gridbound::api
