#pragma once

#include "piece.hpp"

namespace gridbound::checker {

// Checks the proof of what a batch tree forces, from the rest of the line "tree" to its line "end".
std::pair<Setting, Verdict> check_tree(Lines& lines);
// The same within a curve.
Part check_tree_part(Lines& lines);

}  // namespace gridbound::checker
