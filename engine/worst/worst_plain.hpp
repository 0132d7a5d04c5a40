#pragma once

#include <cstdint>

#include "engine/policies/policy.hpp"
#include "engine/worst/heaviest.hpp"

namespace gridbound {

// The plain methods recurse once per bin, and so refuse more items than this.
inline constexpr Count kMaxPlainItems = 500;
void require_plain_size(const Instance& instance);

// The reference implementation of heaviest_sequence: memoised recursion over (items left, memory, OPT's items
// left). Sets `states` to the size of the memo.
Heaviest plain_heaviest(const Instance& instance, const Policy& policy, Ratio trial, Budget& budget,
                        std::uint64_t& states);

}  // namespace gridbound
