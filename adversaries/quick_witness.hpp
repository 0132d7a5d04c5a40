#pragma once

#include <optional>

#include "engine/offline/replay.hpp"

namespace gridbound {

// The worst of a few simple sequences, for when the search for the worst of all has been stopped. Nothing if
// the budget ends before the first.
std::optional<Replay> quick_witness(const Instance& instance, const Policy& policy, Budget& budget);

}  // namespace gridbound
