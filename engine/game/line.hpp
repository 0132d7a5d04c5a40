#pragma once

#include <vector>

#include "engine/game/adversary_strategy.hpp"
#include "engine/game/board.hpp"
#include "engine/offline/replay.hpp"
#include "engine/policies/policy_graph.hpp"

namespace gridbound {

// The two strategies against each other, until both sides have finished.
std::vector<Exchange> play_of(const AdversaryStrategy& adversary, const PolicyGraph& algorithm);

// Replays a line of best play against an independent optimum. Throws std::logic_error unless it gives the
// value.
Replay replay_line(const Instance& instance, const std::vector<Exchange>& exchanges, Ratio value,
                   Budget& budget);

}  // namespace gridbound
