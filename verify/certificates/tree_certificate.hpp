#pragma once

#include <ostream>

#include "adversaries/tree/tree_curve.hpp"

namespace gridbound {

void write_certificate(std::ostream& out, const ScaledTree& tree, const TreeProof& proof);

// Something of the curve must be proven.
void write_certificate(std::ostream& out, const std::vector<LinearTree>& trees, const TreeCurve& curve);

// A tree's proof without the first line, as part of another certificate.
void write_tree_proof(std::ostream& out, const ScaledTree& tree, const TreeProof& proof);

}  // namespace gridbound
