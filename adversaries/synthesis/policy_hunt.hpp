#pragma once

#include <functional>
#include <optional>

#include "adversaries/synthesis/hunt.hpp"
#include "adversaries/synthesis/item_set.hpp"

namespace gridbound {

// What a search for the sizes on which a policy has its highest ratio has found so far.
struct PolicyHunt {
  struct Found {
    ItemSet set;
    Rational ratio;
  };
  std::optional<Found> best;
  std::uint64_t rounds = 0;
  std::uint64_t candidates = 0;
};

// Climbs from `sets`, in the options' space, with their seed and for their rounds. `ratio_on` is the policy's
// ratio in any proportion; it throws InputError if the policy does not suit a set, and so does this if it
// suits none. Throws Stopped.
void hunt_policy(std::vector<ItemSet> sets, const std::function<Rational(const ItemSet&)>& ratio_on,
                 const HuntOptions& options, const Budget& budget, PolicyHunt& result);

}  // namespace gridbound
