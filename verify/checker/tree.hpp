#pragma once

#include <string>

#include "lines.hpp"

namespace gridbound::checker {

// Checks the proof of what a batch tree forces, from the rest of the line "tree". Returns what it proves.
std::string check_tree(Lines& lines);

}  // namespace gridbound::checker
