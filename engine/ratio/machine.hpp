#pragma once

#include <optional>
#include <vector>

#include "engine/lp/rational.hpp"
#include "engine/model/affine.hpp"
#include "engine/policies/phased.hpp"
#include "engine/ratio/automaton.hpp"

namespace gridbound {

// The numbers of a machine that a search for strategies varies.
template <class Number>
struct Tuning {
  std::vector<Number> shares;      // those of one mix sum to 1; the first of all is 1
  std::vector<Number> thresholds;  // as parts of the number of items
};

// An automaton or a strategy, as the proof sees it. A long run is a few long steps in which nothing changes
// but counts: a step is a phase, a region, and the smallest size that OPT still holds, its level.
struct Machine {
  using Index = std::uint32_t;

  // The policy's answer to a range of bins.
  struct Move {
    BinRange bins;
    Packing packing;
    bool counted;
    Index window;  // moves with one window leave OPT the same options
  };
  // What the policy can do for ever: for an automaton a strongly connected component, and for a strategy a
  // set of sizes left. A lap is a cycle of arcs, or one move of each option of a mix.
  struct Region {
    struct Arc {
      Index from;
      Index to;
      Index move;
    };
    struct Option {
      Index share;
      std::vector<Index> moves;
    };
    std::vector<NodeId> nodes;  // the automaton's
    std::vector<Arc> arcs;
    std::vector<std::vector<Option>> mixes;
    bool counts = false;  // whether a bin can be counted here
  };
  struct Threshold {
    std::size_t phase;
    std::size_t counter;
  };
  struct Step {
    Index phase;
    Index region;
    Index level;
  };
  struct Successor {
    Index step;
    std::optional<Index> threshold;
  };

  Instance instance;
  Yardstick yardstick;
  bool any_proportion;
  std::vector<Packing> loads;  // what OPT may put in a bin, by ascending volume
  std::vector<Size> load_volumes;
  std::vector<Index> load_levels;  // its smallest size
  std::vector<Move> moves;
  std::size_t windows = 0;
  std::vector<std::vector<Region>> phases;
  std::vector<std::vector<Index>> after;  // by region: those that can come next, all smaller
  Index first_region = 0;
  std::vector<Threshold> thresholds;
  Tuning<Rational> tuning;
  // One of these.
  std::optional<Automaton> automaton;
  std::optional<PhasedStrategy> strategy;
  // For a strategy, by phase and rule: where its shares start, if it has several.
  std::vector<std::vector<Index>> first_shares;

  std::size_t kinds() const { return instance.kinds(); }
  std::size_t steps() const { return phases.size() * after.size() * (kinds() + 1); }
  Index id(Step step) const {
    return static_cast<Index>((step.phase * after.size() + step.region) * (kinds() + 1) + step.level);
  }
  Step step(Index id) const;
  const Region& region(Index id) const { return phases[step(id).phase][step(id).region]; }

  // The items come as a sum of multiples of these.
  std::vector<Configuration> supplies() const;
  // What the move adds to the counter.
  static Count gain(const Move& move, std::size_t counter) {
    return counter < move.packing.size() ? move.packing[counter] : Count{move.counted};
  }
};

// The instance's counts are proportions. Each throws InputError past a limit.
Machine machine_of(const Instance& instance, Yardstick yardstick, bool any_proportion, Automaton automaton,
                   Budget& budget);
Machine machine_of(const Instance& instance, Yardstick yardstick, bool any_proportion,
                   PhasedStrategy strategy, Budget& budget);

}  // namespace gridbound
