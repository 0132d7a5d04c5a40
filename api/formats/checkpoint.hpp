#pragma once

#include <optional>
#include <string>

#include "api/formats/sizes.hpp"
#include "engine/game/solve.hpp"

namespace gridbound::api {

// Nothing if the file does not exist yet. Throws InputError if it is not a checkpoint of this instance.
std::optional<Interval> read_checkpoint(const std::string& path, const Instance& instance,
                                        const Symbols& symbols);

void write_checkpoint(const std::string& path, const Instance& instance, const Symbols& symbols,
                      const Interval& proven);

}  // namespace gridbound::api
