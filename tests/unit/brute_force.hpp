#pragma once

// The definitions, computed with no bin classes, no lemma and none of the engine's search code.

#include <vector>

#include "engine/model/bins.hpp"
#include "engine/policies/policy.hpp"

namespace gridbound::brute {

std::vector<Packing> thrifty_packings(const Instance& instance, const Configuration& left, Size bin);
Cost optimum(const Instance& instance, const Bins& bins);
Ratio worst_ratio(const Instance& instance, const Policy& policy);

Ratio game_value(const Instance& instance);

}  // namespace gridbound::brute
