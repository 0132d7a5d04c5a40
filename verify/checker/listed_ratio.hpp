#pragma once

#include "setting.hpp"
#include "verdict.hpp"

namespace gridbound::checker {

// Reads a ratio's proof of version 2, from the rest of the line "ratio" to its line "end", and then checks
// it.
std::pair<Setting, Verdict> check_listed_ratio(Lines& lines);

}  // namespace gridbound::checker
