#pragma once

#include <vector>

#include "engine/ratio/pricing.hpp"

namespace gridbound {

// Steps that a run may pass, and the thresholds by which it has changed phase. A chain is such a set in which
// the steps follow one another.
struct StepSet {
  std::vector<Machine::Index> steps;
  std::vector<Machine::Index> exits;
  friend bool operator==(const StepSet& a, const StepSet& b) = default;
};

// The worst that the adversary can do within a set of steps, with OPT's cost fixed at M.
template <class Number>
struct ChainOptimum {
  Prices<Number> prices;  // its ratio is the program's value
  std::vector<std::pair<Lap<Number>, Number>> laps;
  std::vector<Number> supplies;
};

// The rows are each side's items, the thresholds and OPT's cost; the columns are laps, which pricing brings
// in.
ChainOptimum<double> estimate_chain(const Machine& machine, const Tuning<double>& tuning, const StepSet& set,
                                    Budget& budget);
// Exact. It starts from the estimate's laps.
ChainOptimum<Rational> solve_chain(const Machine& machine, const StepSet& set,
                                   const ChainOptimum<double>& estimate, Budget& budget);

Tuning<double> approximate(const Tuning<Rational>& tuning);

}  // namespace gridbound
