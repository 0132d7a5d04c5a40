#pragma once

#include <vector>

#include "engine/ratio/chain_program.hpp"

namespace gridbound {

// Bins that a run gives in turn for a long time: one cycle, or two that keep a gauge in balance.
struct Leg {
  std::vector<std::pair<Cycle<Rational>::Bin, Rational>> bins;  // with their amounts per unit of scale
  bool in_order = true;                      // else the policy's state says whose turn it is
  Machine::Index balanced = Machine::kNone;  // that gauge; the bins that lower it come first

  // Learnt on a very large instance: whether the leg ends at a cut, and which gauges are near one at its
  // start.
  bool meets_cut = false;
  GaugeSet near = ~GaugeSet{0};

  Rational length() const;
};

// The cycles of a chain, in an order that a run can follow. Their amounts are multiplied by `factor`.
std::vector<Leg> legs_of(const Machine& machine, const StepSet& chain, const ChainOptimum<Rational>& optimum,
                         const Rational& factor);

}  // namespace gridbound
