#pragma once

#include <optional>

#include "engine/model/bins.hpp"
#include "engine/model/budget.hpp"
#include "engine/model/instance.hpp"

namespace gridbound {

// OPT by keeping, bin after bin, every configuration that it may have left. This is quickest with few sizes,
// and is the reference implementation of search_selections. Gives up after trying `steps` packings, or if
// there are 2^63 configurations.
std::optional<Schedule> frontier_optimum(const Instance& instance, const Bins& bins, std::int64_t steps,
                                         Budget& budget);

}  // namespace gridbound
