#pragma once

#include "adversaries/synthesis/item_set.hpp"
#include "api/commands/ratio.hpp"

namespace gridbound::api {

// A search for the sizes on which a policy has its highest ratio, with the items in any proportion.
struct PolicyHuntRequest {
  // Throws InputError if the policy does not suit the set.
  std::function<RatioSubject(const ItemSet&)> subject_on;
  HuntSpace space = {};
  std::uint64_t seed = 1;
  std::optional<std::uint64_t> rounds = {};  // else until the budget ends
};

struct PolicyHuntResult {
  struct Found {
    ItemSet set;
    Rational ratio;
  };
  std::string policy;
  std::optional<Found> best;
  std::optional<Affine> min_bin;
  std::uint64_t seed = 0;
  std::uint64_t rounds = 0;
  std::uint64_t candidates = 0;
  std::optional<Stopped> stopped;
};

PolicyHuntResult run(const PolicyHuntRequest& request, Budget& budget);

std::string text_of(const PolicyHuntResult& result);
Json json_of(const PolicyHuntResult& result);

}  // namespace gridbound::api
