#pragma once

#include <map>

#include "engine/ratio/chain_program.hpp"
#include "engine/ratio/pricing.hpp"

namespace gridbound {

// How a family's ratio moves with each share. By the envelope theorem, that is the slack of the bins that the
// share weighs.
template <class Number>
std::map<std::size_t, Number> share_slopes(const Machine& machine, const Tuning<Number>& tuning,
                                           const StepSet& chain, const ChainOptimum<Number>& family) {
  std::map<std::size_t, Number> slopes;
  for (const auto& [cycle, amount] : family.laps) {
    Pricer<Number> pricer(machine, tuning, family.weights_in(chain, cycle.step));
    for (const auto& bin : cycle.bins) {
      if (bin.share != 0)
        slopes[bin.share] += amount * pricer.worst(machine.step(cycle.step), bin.move).second;
    }
  }
  return slopes;
}

}  // namespace gridbound
