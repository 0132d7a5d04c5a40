#pragma once

#include <istream>
#include <memory>

#include "engine/policies/policy.hpp"

namespace gridbound {

// The algorithm in a certificate, as a policy. Its claim is not checked, but its packings are.
// Throws InputError if there is none, or if it is for other items or another M.
std::unique_ptr<Policy> certificate_policy(std::istream& input, const Instance& instance);

}  // namespace gridbound
