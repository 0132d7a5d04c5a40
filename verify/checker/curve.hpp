#pragma once

#include "lines.hpp"
#include "verdict.hpp"

namespace gridbound::checker {

// Checks the proofs after the line "curve", up to its own line "end".
Verdict check_curve(Lines& lines);

}  // namespace gridbound::checker
