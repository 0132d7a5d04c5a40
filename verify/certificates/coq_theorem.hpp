#pragma once

#include <ostream>

#include "adversaries/tree/prove.hpp"

namespace gridbound {

// A Coq file that states the tree's bound on deterministic algorithms, and proves it with the checker in
// verify/coq.
void write_coq_theorem(std::ostream& out, const ScaledTree& tree, const TreeProof& proof);

}  // namespace gridbound
