#pragma once

#include "engine/model/budget.hpp"
#include "engine/policies/policy.hpp"

namespace gridbound {

// Searches breadth first for a bin sequence on which the policy fails, and throws its PolicyError with that
// sequence. Returns if there is none, or none within the budget.
void throw_shortest_fault(const Instance& instance, const Policy& policy, Budget& budget);

}  // namespace gridbound
