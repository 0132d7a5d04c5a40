#pragma once

#include "engine/curve/proportions.hpp"
#include "engine/ratio/family.hpp"
#include "engine/ratio/invariant.hpp"

// Both ends of a policy's ratio on a piece. The machine is for two sizes in any proportion. docs/curves.md
// has the arguments.

namespace gridbound {

// A chain's worst, with the counts held to one proportion.
ChainOptimum<Rational> solve_chain_at(const Machine& machine, const Amounts& counts, const StepSet& chain,
                                      Budget& budget);
// The chain that is worst there, with its ratio.
std::pair<StepSet, Rational> worst_chain_at(const Machine& machine, const Amounts& counts, Budget& budget);

// Its two layers are for the formula's values at the two ends. Nothing if a chain fails the test on the cross
// term.
std::optional<Invariant> invariant_on(const Machine& machine, const Piece& piece, Budget& budget);

// Each with its end; the amounts are for that end's counts.
using EndLegs = std::vector<std::pair<std::size_t, Leg>>;

// One run for all large m₀ and m₁, on m₀ times the counts at one end and m₁ times those at the other.
struct PieceFamily {
  struct Times {
    std::array<mpz_class, 2> slopes;
    mpz_class offset;
  };
  std::vector<Times> counts;
  std::vector<std::pair<Times, SharedWord>> run;
  EndLegs legs;
};

// Nothing unless the chain has the formula's values at both ends of the piece, and mixtures of those have
// them between.
std::optional<EndLegs> legs_on(const Machine& machine, const Piece& piece, const StepSet& chain,
                               Budget& budget);
// Nothing if no run is found to follow them.
std::optional<PieceFamily> family_on(const Machine& machine, const Piece& piece, EndLegs end_legs,
                                     Budget& budget);

}  // namespace gridbound
