#pragma once

#include "adversaries/synthesis/hunt.hpp"
#include "api/formats/json.hpp"

namespace gridbound::api {

struct HuntRequest {
  BatchTree start = theorem_tree();
  HuntOptions options = {};
};

struct TreeHuntResult : HuntResult {
  Algorithms algorithms;
  std::uint64_t seed;
};

// Without a number of rounds, the time limit is how a hunt is meant to end, and so is no stop.
inline bool ends_a_hunt(const std::optional<Stopped>& stopped, bool has_rounds) {
  return stopped && stopped->reason() == StopReason::kTime && !has_rounds;
}

inline TreeHuntResult run(const HuntRequest& request, Budget& budget) {
  TreeHuntResult result{hunt(request.start, request.options, budget), request.options.space.algorithms,
                        request.options.seed};
  if (result.best && ends_a_hunt(result.stopped, request.options.rounds.has_value())) result.stopped.reset();
  return result;
}

// The tree's file.
std::string text_of(const ProvenTree& found, Algorithms algorithms);
std::string text_of(const TreeHuntResult& result);
Json json_of(const TreeHuntResult& result);

}  // namespace gridbound::api
