#pragma once

#include <ostream>

#include "engine/ratio/ratio.hpp"

namespace gridbound {

// Defines the_rules, the_game and the_invariant, and proves `program_accepted` of them. The proof must be
// finished.
void write_coq_program(std::ostream& out, const Machine& machine, const RatioProof& proof);

}  // namespace gridbound
