#pragma once

#include "setting.hpp"
#include "verdict.hpp"

namespace gridbound::checker {

// Checks the proof of what a batch tree forces, from the rest of the line "tree" to its line "end".
std::pair<Setting, Verdict> check_tree(Lines& lines);

}  // namespace gridbound::checker
