#pragma once

#include <string_view>

#include "engine/model/instance.hpp"
#include "engine/model/ratio.hpp"

namespace gridbound {

// The three ranges of ℓ/s in Theorems 3.1 and 6.3.
enum class Range { kLow, kMiddle, kHigh };

inline Range range_of(std::int64_t small, std::int64_t large) {
  if (2 * large <= small) return Range::kLow;
  return 6 * large <= 5 * small ? Range::kMiddle : Range::kHigh;
}

inline std::string_view name_of(Range range) {
  if (range == Range::kLow) return "low";
  return range == Range::kMiddle ? "middle" : "high";
}

// The competitive ratio of the restricted problem, as S and the number of items grow.
inline Ratio theorem_limit(std::int64_t small, std::int64_t large) {
  const Range range = range_of(small, large);
  if (range == Range::kLow) return {3 * large + small, 2 * large + small};  // 1 + 1/(2 + s/ℓ)
  if (range == Range::kMiddle) return {5, 4};
  return {5 * small + 6 * large, 3 * small + 6 * large};  // 1 + 2/(3 + 6ℓ/s)
}

// Where searches start. Any ratio will do, and small terms keep the weights narrow.
inline Ratio likely_ratio(const Instance& instance) {
  return instance.is_restricted() ? theorem_limit(instance.counts()[0], instance.counts()[1]) : Ratio(5, 4);
}

}  // namespace gridbound
