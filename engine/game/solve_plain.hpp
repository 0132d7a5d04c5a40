#pragma once

#include <cstdint>

#include "engine/offline/replay.hpp"

namespace gridbound {

// The reference implementation of the solver: minimax, memoised on the algorithm's items and OPT's whole cost
// table. Returns a line of best play, whose ratio is the game's value, and counts the memo's entries in
// `states`.
Replay plain_best_play(const Instance& instance, Budget& budget, std::uint64_t& states);

}  // namespace gridbound
