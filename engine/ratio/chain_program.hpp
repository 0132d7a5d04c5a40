#pragma once

#include <vector>

#include "engine/ratio/pricing.hpp"

namespace gridbound {

// A chain is a list of steps that follow one another from the start. After it come, in no order, the steps
// that a run may pass later.
struct StepSet {
  std::vector<Machine::Index> steps;
  std::vector<Signs> on_leaving;  // by step of the chain
  friend bool operator==(const StepSet& a, const StepSet& b) = default;
};

// The worst that the adversary can do within a set of steps, with OPT's cost fixed at M.
template <class Number>
struct ChainOptimum {
  Weights<Number> prices;  // at the start; its ratio is the program's value
  // Those that take their place along the chain, with other weights for gauges.
  std::vector<Weights<Number>> later;
  std::vector<std::pair<Cycle<Number>, Number>> laps;
  std::vector<Number> supplies;                // or blends
  std::vector<std::size_t> later_places = {};  // by entry of `later`: where in the chain it begins

  const Weights<Number>& weights_in(const StepSet& set, Machine::Index step) const {
    const auto place = static_cast<std::size_t>(std::ranges::find(set.steps, step) - set.steps.begin());
    const auto changes = std::ranges::upper_bound(later_places, place) - later_places.begin();
    return changes == 0 ? prices : later[changes - 1];
  }
};

// The rows are each side's items, OPT's cost, and the signs of gauges; the columns are cycles, which pricing
// brings in.
ChainOptimum<double> estimate_chain(const Machine& machine, const Tuning<double>& tuning, const StepSet& set,
                                    Budget& budget);
// Exact. It starts from the estimate's cycles.
ChainOptimum<Rational> solve_chain(const Machine& machine, const Tuning<Rational>& tuning, const StepSet& set,
                                   const ChainOptimum<double>& estimate, Budget& budget);

Tuning<double> approximate(const Tuning<Rational>& tuning);

}  // namespace gridbound
