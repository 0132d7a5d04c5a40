#pragma once

#include "engine/model/bins.hpp"
#include "engine/model/budget.hpp"
#include "engine/model/instance.hpp"

namespace gridbound {

// A cheapest thrifty packing of `bins` followed by bins of size M.
Schedule offline_optimum(const Instance& instance, const Bins& bins, Budget& budget);

}  // namespace gridbound
