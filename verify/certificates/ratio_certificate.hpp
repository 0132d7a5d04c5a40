#pragma once

#include <ostream>

#include "adversaries/tree/prove.hpp"
#include "engine/curve/ratio_curve.hpp"

namespace gridbound {

// The proof must be finished. docs/ratio-certificates.md specifies the format.
void write_certificate(std::ostream& out, const Machine& machine, const RatioProof& proof);

// Something of it must be proven. docs/curves.md specifies the format.
void write_certificate(std::ostream& out, const RatioCurve& curve);

// One file for a tree and a strategy on the same items: the best ratio lies between theirs.
void write_certificate(std::ostream& out, const ScaledTree& tree, const TreeProof& lower,
                       const Machine& machine, const RatioProof& upper);

}  // namespace gridbound
