#pragma once

#include <optional>
#include <string>

#include "engine/search/solve.hpp"

namespace gridbound::cli {

// Nothing if the file does not exist yet. Throws InputError if it is not a checkpoint of this instance.
std::optional<Interval> read_checkpoint(const std::string& path, const Instance& instance);
void write_checkpoint(const std::string& path, const Instance& instance, const Interval& proven);

}  // namespace gridbound::cli
