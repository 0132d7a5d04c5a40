#pragma once

#include "program.hpp"

namespace gridbound::checker {

// Reads a ratio's proof of version 2, from the rest of the line "ratio" to its line "end", and then checks
// it.
std::pair<Setting, Verdict> check_listed_ratio(Lines& lines);
// The same within a curve.
Part check_ratio_part(Lines& lines, CurvePrograms& programs);

}  // namespace gridbound::checker
