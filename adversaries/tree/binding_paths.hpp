#pragma once

#include "adversaries/tree/program.hpp"

namespace gridbound {

// What best_fractional_play gives for goals without weights, from programs about a few paths each. One
// program about all paths splits in every branch of the tree, and so has the product of their proofs. Few
// paths bind, though: their program bounds the value from below, and if its play can be continued down the
// other paths, that is the value.
ProgramOptimum play_by_binding_paths(const ScaledTree& tree, const std::vector<Goal>& goals, Budget& budget,
                                     RationalInterval& known);

}  // namespace gridbound
