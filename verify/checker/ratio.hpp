#pragma once

#include "setting.hpp"
#include "verdict.hpp"

namespace gridbound::checker {

// Checks the proof of a policy's competitive ratio, from the rest of the line "ratio" to its line "end".
std::pair<Setting, Verdict> check_ratio(Lines& lines);

}  // namespace gridbound::checker
