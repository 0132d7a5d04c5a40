#pragma once

#include <optional>
#include <string>

#include "api/formats/sizes.hpp"
#include "engine/game/solve.hpp"
#include "engine/model/budget.hpp"

namespace gridbound::api {

// The interval is what the file says, and is not proven. Nothing if the file does not exist yet. Throws
// InputError if it is not a checkpoint of this instance.
std::optional<Interval> read_checkpoint(const std::string& path, const Instance& instance,
                                        const Symbols& symbols, const Budget& budget);

// What both intervals allow, so that a short rerun does not set the file back. Nothing if they contradict
// each other.
std::optional<Interval> overlap(const Interval& proven, const std::optional<Interval>& stored);

void write_checkpoint(const std::string& path, const Instance& instance, const Symbols& symbols,
                      const Interval& proven);

}  // namespace gridbound::api
