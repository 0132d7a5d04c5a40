#pragma once

#include "engine/curve/curve.hpp"
#include "engine/curve/piece_proof.hpp"
#include "engine/ratio/ratio.hpp"

namespace gridbound {

// A policy's competitive ratio at each proportion of two sizes.
struct RatioCurve {
  struct ProvenPiece {
    Piece piece;
    Invariant invariant;
    std::optional<PieceFamily> family;  // unless the ratio is 1
  };
  struct ProvenPoint {
    std::shared_ptr<const Machine> machine;
    RatioProof proof;
  };

  Curve curve;
  std::shared_ptr<const Machine> machine;  // of the pieces
  std::vector<ProvenPiece> pieces;         // ascending
  std::map<Proportion, ProvenPoint> points;
};

// These fill in `found`, which after Stopped has what was proven. The machine is for any proportion.
void prove_curve(Machine machine, Budget& budget, RatioCurve& found);
// For a policy that has no such machine.
void prove_points(const std::function<Machine(Proportion)>& machine_at, Budget& budget, RatioCurve& found);

}  // namespace gridbound
