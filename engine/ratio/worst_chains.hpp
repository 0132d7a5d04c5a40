#pragma once

#include "engine/ratio/chain_walk.hpp"

namespace gridbound {

// An estimate above a bound by more than this makes a walk branch without an exact solution.
inline constexpr double kEstimateError = 1e-7;

struct ChainVisitor {
  // Gets the optimum of each whole chain that is above the bar, and of each set of steps that is not. Returns
  // the new bar, which is no lower.
  std::function<Rational(const StepSet&, const ChainOptimum<Rational>&)> take;
  // If given, it first gets the ratio of all steps at once, which no chain exceeds.
  std::function<void(const Rational&)> bound = {};
};

// Branch and bound over a machine's chains, exactly. A set of steps whose ratio is at most `bar` is not
// split.
void walk_chains(const Machine& machine, const Tuning<Rational>& tuning, Rational bar,
                 const ChainVisitor& visitor, Budget& budget);

}  // namespace gridbound
