#pragma once

#include <optional>
#include <string>
#include <vector>

#include "engine/lp/rational.hpp"
#include "engine/model/budget.hpp"
#include "engine/policies/policy.hpp"

namespace gridbound {

struct BoundsCase {
  Size size;
  Count small;
  Count large;
  Instance instance() const { return Instance::restricted(small, large, size); }
};

// The three ranges of ℓ/s and their two borders: first as S grows, then as the items do.
std::vector<std::pair<Count, Count>> default_shapes();
std::vector<Size> default_sizes();
std::vector<BoundsCase> default_bounds_cases();

struct PolicyBound {
  Ratio worst;
  Ratio excess;  // the largest ALG − limit·OPT
  bool rests_on_promise = false;
};
PolicyBound measure_policy(const Instance& instance, const Policy& policy, Budget& budget);

// The game is solved up to this many configurations. A count, unlike a timer, gives every machine the same
// rows.
inline constexpr std::int64_t kQuickConfigurations = 7'000;

struct BoundsRow {
  BoundsCase of;
  Ratio limit;
  Ratio forced;
  std::optional<Ratio> value;
  PolicyBound two_phase;
  Rational proven_limit;  // two-phase's competitive ratio as S grows
};
// A built-in policy's competitive ratio on the restricted problem with these proportions, as S grows.
Rational limit_ratio(const std::string& policy, Count small, Count large, Budget& budget);

BoundsRow measure_bounds(const BoundsCase& of, Budget& budget);

// Each says which inequalities fail, if any.
// Theorem 3.1: for s ≥ 4, limit − forced ≤ 1/(2S). And always forced ≤ value ≤ two-phase, and the limit
// is two-phase's competitive ratio.
std::vector<std::string> check_lower_bound(const BoundsRow& row);
// Theorem 6.3: ALG − limit·OPT ≤ M.
std::vector<std::string> check_upper_bound(const BoundsRow& row, const std::string& policy,
                                           const PolicyBound& bound);

}  // namespace gridbound
