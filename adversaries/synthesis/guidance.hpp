// Each side of the search for a matching pair learns from the other's best.
#pragma once

#include <random>

#include "adversaries/synthesis/draft.hpp"
#include "adversaries/synthesis/sketch.hpp"
#include "engine/ratio/chain_program.hpp"

namespace gridbound {

// A tree whose paths are a few of a strategy's worst families, after an opening that they share.
Sketch sketch_from_families(const Machine& machine, const Tuning<double>& tuning,
                            const std::vector<ChainOptimum<double>>& families, const Sketch& blank,
                            std::mt19937_64& random);

// Makes the draft's first phase answer the tree's shared batches as the best reply does.
void adopt_best_reply(const DraftSpace& space, const ScaledTree& tree, const TreeProof& proof, Draft& draft);

}  // namespace gridbound
