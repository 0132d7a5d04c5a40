#pragma once

#include <istream>

#include "engine/model/budget.hpp"
#include "verify/certificates/scaled_policy.hpp"

namespace gridbound {

// The algorithm in any certificate. Throws InputError if there is none, or if it is for other items or bins.
ListedPolicy certificate_policy(std::istream& input, const Instance& instance, const Budget& budget);

}  // namespace gridbound
