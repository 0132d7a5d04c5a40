#pragma once

#include <optional>

#include "engine/model/bins.hpp"
#include "engine/model/budget.hpp"
#include "engine/model/instance.hpp"

namespace gridbound {

// A cheapest thrifty packing of `bins` followed by bins of size M. Throws Stopped at the end of the budget.
Schedule offline_optimum(const Instance& instance, const Bins& bins, Budget& budget);

// lower ≤ OPT ≤ the cost of the best packing
struct OptBounds {
  Cost lower = 0;
  std::optional<Schedule> best;
};

// The same search, which keeps `proven` up to date, so that a caller has it after a stop.
void find_optimum(const Instance& instance, const Bins& bins, Budget& budget, OptBounds& proven);

}  // namespace gridbound
