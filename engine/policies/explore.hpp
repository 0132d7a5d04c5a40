#pragma once

#include <memory>

#include "engine/model/bins.hpp"
#include "engine/model/budget.hpp"
#include "engine/policies/policy.hpp"

namespace gridbound {

class PolicyGraph;

// The graph of all states that a policy can reach, with states that behave alike merged.
// The numbering does not depend on the number of threads.
std::shared_ptr<const PolicyGraph> explore(const Instance& instance, const Policy& policy, Budget& budget);

}  // namespace gridbound
