#pragma once

#include <optional>
#include <vector>

#include "engine/ratio/family.hpp"

namespace gridbound {

// What is proven of a policy's asymptotic competitive ratio.
struct RatioProof {
  Rational lower = 1;
  Rational upper;
  std::optional<Family> family;  // for `lower`, unless that is 1
  // For `upper`, once the search has ended: at every scale, ALG ≤ upper·OPT + additive. Between them the
  // prices cover every chain. All are in the yardstick's costs.
  std::vector<Prices<Rational>> prices;
  Rational additive;

  bool finished() const { return !prices.empty(); }
};

// What holds with no search: ALG pays at most M per item, and OPT at least the items' volume.
RatioProof trivial_ratio(const Instance& instance, Yardstick yardstick, bool any_proportion);

// Narrows `proof` until it is finished. Its two ends then meet, unless the worst chain of a strategy is one
// that no run can follow. Throws Stopped at the end of the budget.
void prove_ratio(const Machine& machine, Budget& budget, RatioProof& proof);

}  // namespace gridbound
