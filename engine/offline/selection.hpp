#pragma once

#include "engine/offline/offline.hpp"

namespace gridbound {

// OPT for any number of sizes, by a search over which bins it pays for. It keeps `proven` true at every
// moment, and returns once its two ends meet. Throws Stopped at the end of the budget.
void search_selections(const Instance& instance, const Bins& bins, Budget& budget, OptBounds& proven);

}  // namespace gridbound
