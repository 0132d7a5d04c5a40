#pragma once

#include <optional>
#include <vector>

#include "engine/ratio/chain_program.hpp"

namespace gridbound {

// Bin sequences for every scale, on which a machine's ratio tends to a value.
struct Family {
  using Amounts = std::vector<std::pair<Lap<Rational>, Rational>>;

  StepSet chain;
  Configuration counts;  // per unit of scale, like the amounts
  Amounts laps;          // in the order of the chain
  // For a strategy: the policy's side of a run along the chain in which no two events coincide. Mixing a
  // little of it in makes the events come in the chain's order.
  Amounts margin;
};

// Nothing if no run on a multiple of the counts is found to follow the chain.
std::optional<Family> family_of(const Machine& machine, const StepSet& chain,
                                const ChainOptimum<Rational>& optimum, Budget& budget);

// For an automaton: where each lap starts, and what the policy packs in it.
std::vector<NodeId> lap_nodes(const Machine& machine, const Family& family);
std::vector<Configuration> lap_items(const Machine& machine, const Family& family);

// What ends a strategy's stretch: a threshold is reached, or a size runs out. Either way, that counter must
// rise there.
struct Stretch {
  Machine::Index phase;
  SizeSet left;
  std::optional<std::size_t> counter;  // none for the last

  bool holds(Machine::Step step) const { return step.phase == phase && step.region == left; }
};
std::vector<Stretch> stretches_of(const Machine& machine, const StepSet& chain);

}  // namespace gridbound
