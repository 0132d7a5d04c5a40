#pragma once

#include <ostream>

#include "adversaries/tree/prove.hpp"

namespace gridbound {

void write_certificate(std::ostream& out, const ScaledTree& tree, const TreeProof& proof);

// The same without the first line, as part of another certificate.
void write_tree_proof(std::ostream& out, const ScaledTree& tree, const TreeProof& proof);

}  // namespace gridbound
