#pragma once

#include <functional>
#include <optional>
#include <vector>

#include "engine/ratio/chain_program.hpp"

namespace gridbound {

// Finds weights that, between them, cover every chain: each step of it has weights under which none of its
// cycles has slack, and they change only as the signs of the gauges allow. Weights that are known are tried
// first. Else one program over the chain so far, with all later steps at once, mostly settles all its
// continuations; only if that exceeds the bound does the walk branch on the next event.
//
// With several layers, weights come so many at a time, and all of them must hold. The first stands for them.
template <class Number>
class ChainWalk {
 public:
  using Index = Machine::Index;
  using WeightingIds = std::vector<Index>;  // ascending
  // Weights for the start, and those that may take their place. They differ only for gauges.
  using Argument = std::vector<Weights<Number>>;

  // Gets a set of steps, its estimate, and whether it is a whole chain. Returns weights that cover it, or
  // nothing to have the walk branch; for a whole chain, nothing ends the walk.
  using Settle = std::function<std::optional<Argument>(const StepSet&, const ChainOptimum<double>&, bool)>;

  static Argument argument_of(const ChainOptimum<Number>& optimum, const Number& ratio) {
    Argument argument{optimum.prices};
    argument.insert(argument.end(), optimum.later.begin(), optimum.later.end());
    for (Weights<Number>& weights : argument) weights.ratio = ratio;
    return argument;
  }

  ChainWalk(const Machine& machine, const Tuning<Number>& tuning, Budget& budget, Index layers = 1)
      : machine_(machine),
        tuning_(tuning),
        layers_(layers),
        budget_(budget),
        memory_(budget),
        next_(machine.steps(), budget),
        weightings_(budget),
        sufficient_(machine.steps(), budget) {}

  Pricer<Number>& pricer(Index weighting) { return weightings_[weighting].pricer; }
  Index layers() const { return layers_; }
  // The weights with which its argument starts, in its layer.
  Index first_of(Index weighting) const { return weightings_[weighting].first; }

  const std::vector<Machine::Successor>& next(Index step) {
    if (!next_[step]) memory_.grow(heap_bytes(next_[step] = machine_.successors(step)));
    return *next_[step];
  }

  void add(Argument argument) {
    const auto first = static_cast<Index>(weightings_.size());
    const auto end = static_cast<Index>(first + argument.size());
    for (Weights<Number>& weights : argument) {
      weightings_.push_back({{machine_, tuning_, std::move(weights)},
                             static_cast<Index>(first + weightings_.size() % layers_),
                             end,
                             std::vector<Known>(machine_.steps()),
                             std::vector<Known>(machine_.steps())});
      const Tried& added = weightings_.back();
      memory_.grow(added.pricer.bytes() + heap_bytes(added.covers, added.closes));
    }
    WeightingIds alive{first};
    for (std::size_t place = 0; place < alive_.size(); ++place) {
      if (place > 0)
        alive = after(alive, chain_.steps[place - 1], {chain_.steps[place], chain_.on_leaving[place - 1]});
      alive_[place].insert(alive_[place].end(), alive.begin(), alive.end());
    }
  }

  // False if `settle` ended it.
  bool run(const Tuning<double>& guide, const Settle& settle) {
    alive_.assign(1, at_start());
    chain_ = {{0}, {}};
    return descend(guide, settle, std::nullopt);
  }

  WeightingIds at_start() const {
    WeightingIds firsts;
    for (Index at = 0; at < weightings_.size(); at = weightings_[at].end) firsts.push_back(at);
    return firsts;
  }

  // The weights that can take the place of these in the next step, and cover it.
  WeightingIds after(const WeightingIds& alive, Index from, const Machine::Successor& to) {
    WeightingIds found;
    for (auto held = alive.begin(); held != alive.end();) {
      const Tried& group = weightings_[*held];
      const auto end = std::lower_bound(held, alive.end(), group.end);
      for (Index weighting = group.first; weighting < group.end; weighting += layers_) {
        if (std::any_of(held, end, [&](Index old) { return may_follow(old, from, weighting, to); }) &&
            covers(weighting, to.step))
          found.push_back(weighting);
      }
      held = end;
    }
    return found;
  }

  // Some of the living weights that cover all continuations, if they all do.
  std::optional<WeightingIds> covered(Index step, const WeightingIds& alive) {
    budget_.check();
    for (const WeightingIds& enough : sufficient_[step]) {
      if (std::ranges::includes(alive, enough)) return enough;
    }
    for (const Index weighting : alive) {
      if (closes(weighting, step)) return WeightingIds{weighting};
    }
    if (alive.empty() || next(step).empty()) return std::nullopt;
    WeightingIds used;
    for (const Machine::Successor& to : next(step)) {
      const std::optional<WeightingIds> part = covered(to.step, after(alive, step, to));
      if (!part) return std::nullopt;
      for (const Index weighting : *part) {
        const auto precedes = [&](Index old) {
          return first_of(old) == first_of(weighting) && may_follow(old, step, weighting, to);
        };
        if (std::ranges::none_of(used, precedes)) used.push_back(*std::ranges::find_if(alive, precedes));
      }
    }
    std::ranges::sort(used);
    return append(sufficient_[step], std::move(used), memory_);
  }

  bool covers(Index weighting, Index step) {
    Known& known = weightings_[weighting].covers[step];
    if (known == Known::kNotYet) {
      const auto first = weightings_.begin() + weighting;
      const bool all = std::all_of(first, first + layers_,
                                   [&](Tried& each) { return each.pricer.covers(step, nullptr, budget_); });
      known = all ? Known::kYes : Known::kNo;
    }
    return known == Known::kYes;
  }

 private:
  enum class Known : std::uint8_t { kNotYet, kYes, kNo };
  struct Tried {
    Pricer<Number> pricer;
    Index first;  // of its argument
    Index end;
    std::vector<Known> covers;  // by step
    std::vector<Known> closes;  // it covers all that can follow too
  };

  bool may_follow(Index old, Index from, Index weighting, const Machine::Successor& to) const {
    for (Index layer = 0; layer < layers_; ++layer) {
      if (!gauges_allow(old + layer, from, weighting + layer, to)) return false;
    }
    return true;
  }

  // A gauge's weight may rise where the gauge is not negative, and fall where it is not positive.
  bool gauges_allow(Index old, Index from, Index weighting, const Machine::Successor& to) const {
    const Number tolerance = std::is_same_v<Number, double> ? Number(1e-8) : Number(0);
    const GaugeSet before = machine_.region(from).weighted;
    const GaugeSet now = machine_.region(to.step).weighted;
    for (Index at = 0; at < machine_.weighted_gauges && (old != weighting || before != now); ++at) {
      if (!has_gauge(before, at)) continue;
      Number rise = -weightings_[old].pricer.prices().thresholds[at];
      if (has_gauge(now, at)) rise += weightings_[weighting].pricer.prices().thresholds[at];
      if ((rise > tolerance && !has_gauge(to.signs.at_least, at)) ||
          (rise < -tolerance && !has_gauge(to.signs.at_most, at)))
        return false;
    }
    return true;
  }

  bool closes(Index weighting, Index step) {
    if (weightings_[weighting].closes[step] == Known::kNotYet) {
      const bool all =
          covers(weighting, step) && std::ranges::all_of(next(step), [&](const Machine::Successor& to) {
            return may_follow(weighting, step, weighting, to) && closes(weighting, to.step);
          });
      weightings_[weighting].closes[step] = all ? Known::kYes : Known::kNo;
    }
    return weightings_[weighting].closes[step] == Known::kYes;
  }

  StepSet with_all_later() {
    StepSet set = chain_;
    Signs& shared = set.on_leaving.emplace_back(Signs{~GaugeSet{0}, ~GaugeSet{0}});
    for (const Machine::Successor& to : next(set.steps.back())) shared = shared & to.signs;
    std::vector<bool> seen(machine_.steps());
    for (std::size_t at = set.steps.size() - 1; at < set.steps.size(); ++at) {
      for (const Machine::Successor& to : next(set.steps[at])) {
        if (!seen[to.step]) set.steps.push_back(to.step);
        seen[to.step] = true;
      }
    }
    return set;
  }

  template <class Work>
  auto within(const Machine::Successor& to, Work work) {
    alive_.push_back(after(alive_.back(), chain_.steps.back(), to));
    chain_.steps.push_back(to.step);
    chain_.on_leaving.push_back(to.signs);
    auto result = work();
    chain_.on_leaving.pop_back();
    chain_.steps.pop_back();
    alive_.pop_back();
    return result;
  }

  // The worst branch goes first, so that the bound is high early.
  bool descend(const Tuning<double>& guide, const Settle& settle,
               std::optional<ChainOptimum<double>> estimate) {
    const Index step = chain_.steps.back();
    if (covered(step, alive_.back())) return true;
    budget_.advance(1);
    const StepSet set = with_all_later();
    if (!estimate) estimate = estimate_chain(machine_, guide, set, budget_);
    if (auto argument = settle(set, *estimate, next(step).empty())) {
      add(std::move(*argument));
      return true;
    }
    std::vector<std::pair<Machine::Successor, ChainOptimum<double>>> branches;
    for (const Machine::Successor& to : next(step)) {
      auto found = within(to, [&] {
        return covered(to.step, alive_.back())
                   ? std::nullopt
                   : std::optional(estimate_chain(machine_, guide, with_all_later(), budget_));
      });
      if (found) branches.emplace_back(to, std::move(*found));
    }
    std::ranges::stable_sort(branches, std::greater(),
                             [](const auto& branch) { return branch.second.prices.ratio; });
    return !next(step).empty() && std::ranges::all_of(branches, [&](auto& branch) {
      return within(branch.first, [&] { return descend(guide, settle, std::move(branch.second)); });
    });
  }

  const Machine& machine_;
  const Tuning<Number>& tuning_;
  Index layers_;
  Budget& budget_;
  Reservation memory_;
  CountedVector<std::optional<std::vector<Machine::Successor>>> next_;
  CountedDeque<Tried> weightings_;
  CountedVector<std::vector<WeightingIds>> sufficient_;  // by step
  StepSet chain_;
  std::vector<WeightingIds> alive_;  // by step of the chain: the weights that cover it so far
};

}  // namespace gridbound
