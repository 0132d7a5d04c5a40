#pragma once

#include "adversaries/tree/linear_tree.hpp"
#include "adversaries/tree/prove.hpp"
#include "engine/curve/curve.hpp"

namespace gridbound {

// What the best of some trees forces at each proportion.
struct TreeCurve {
  struct ProvenPiece {
    Piece piece;
    std::size_t tree;
    std::vector<std::array<std::vector<Share>, 2>> opt;  // by path: a packing at each end's counts
    std::vector<ProofStep> steps;                        // a leaf has each path's rate in place of its weight

    // By node and packing, OPT's amounts at the two ends.
    std::map<std::pair<std::size_t, Packing>, std::array<Rational, 2>> opt_amounts(std::size_t path) const;
  };
  struct ProvenPoint {
    std::size_t tree;
    TreeProof proof;
  };

  Curve curve;
  std::vector<ProvenPiece> pieces;  // ascending
  std::map<Proportion, ProvenPoint> points;
};

// Fills in `found`, which after Stopped has what was proven. A randomized bound has no formula of this kind,
// and gets points.
void prove_curve(const std::vector<LinearTree>& trees, Algorithms algorithms, Budget& budget,
                 TreeCurve& found);

}  // namespace gridbound
