#pragma once

#include <ostream>

#include "adversaries/tree/prove.hpp"
#include "engine/ratio/ratio.hpp"

namespace gridbound {

// A Coq file that states the tree's bound on deterministic algorithms, and proves it with the checker in
// verify/coq.
void write_coq_theorem(std::ostream& out, const ScaledTree& tree, const TreeProof& proof);

// One for a policy's upper end. The proof must be finished, and every size must fit M.
void write_coq_theorem(std::ostream& out, const Machine& machine, const RatioProof& proof);

// One for both, on the same sizes and bins, and in the same proportions unless the policy's are free. If they
// have one ratio, the last theorem says both.
void write_coq_theorem(std::ostream& out, const ScaledTree& tree, const TreeProof& lower,
                       const Machine& machine, const RatioProof& upper);

}  // namespace gridbound
