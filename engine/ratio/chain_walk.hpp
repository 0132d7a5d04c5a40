#pragma once

#include <deque>
#include <functional>
#include <optional>
#include <vector>

#include "engine/ratio/chain_program.hpp"

namespace gridbound {

// The steps that can follow one.
template <class Number>
std::vector<Machine::Successor> successors(const Machine& machine, const Tuning<Number>& tuning,
                                           Machine::Index id) {
  const auto [phase, region, level] = machine.step(id);
  std::vector<Machine::Successor> next;
  if (level < machine.kinds()) next.push_back({id + 1, {}});
  for (const Machine::Index smaller : machine.after[region])
    next.push_back({machine.id({phase, smaller, level}), {}});
  for (Machine::Index at = 0; at < machine.thresholds.size(); ++at) {
    const auto [later, counter] = machine.thresholds[at];
    bool reachable = later > phase && (counter == machine.kinds() ? machine.phases[phase][region].counts
                                                                  : (region >> counter & 1U) != 0);
    // A threshold is never the one that counts if a later phase has one that is no higher.
    for (std::size_t other = 0; other < machine.thresholds.size(); ++other) {
      reachable = reachable &&
                  !(machine.thresholds[other].phase > later && machine.thresholds[other].counter == counter &&
                    tuning.thresholds[other] <= tuning.thresholds[at]);
    }
    if (reachable) next.push_back({machine.id({static_cast<Machine::Index>(later), region, level}), at});
  }
  return next;
}

// Finds prices that, between them, cover every chain: each chain lies wholly within the steps that one of
// them covers. Prices that are known are tried first. Else one program over the chain so far, with all later
// steps at once, mostly settles all its continuations; only if that exceeds the bound does the walk branch on
// the next event.
template <class Number>
class ChainWalk {
 public:
  using Index = Machine::Index;
  using PriceIds = std::vector<Index>;  // ascending

  // Gets a set of steps, its estimate, and whether it is a whole chain. Returns prices that cover it, or
  // nothing to have the walk branch; for a whole chain, nothing ends the walk.
  using Settle =
      std::function<std::optional<Prices<Number>>(const StepSet&, const ChainOptimum<double>&, bool)>;

  ChainWalk(const Machine& machine, const Tuning<Number>& tuning, Budget& budget)
      : machine_(machine),
        tuning_(tuning),
        budget_(budget),
        memory_(budget, machine.steps() * 200),
        next_(machine.steps()),
        sufficient_(machine.steps()) {}

  Index first_step() const { return machine_.id({0, machine_.first_region, 0}); }
  Pricer<Number>& pricer(Index price) { return prices_[price].pricer; }

  const std::vector<Machine::Successor>& next(Index step) {
    if (!next_[step]) next_[step] = successors(machine_, tuning_, step);
    return *next_[step];
  }

  void add(Prices<Number> prices) {
    for (PriceIds& alive : alive_) alive.push_back(static_cast<Index>(prices_.size()));
    prices_.push_back({{machine_, tuning_, std::move(prices)},
                       std::vector<Known>(machine_.steps()),
                       std::vector<Known>(machine_.steps())});
    memory_.grow(prices_.back().pricer.bytes() + 2 * machine_.steps());
  }

  // False if `settle` ended it.
  bool run(const Tuning<double>& guide, const Settle& settle) {
    alive_.assign(1, still_alive(all_prices(), first_step(), {first_step(), {}}));
    chain_ = {{first_step()}, {}};
    return descend(guide, settle, std::nullopt);
  }

  // Those of the prices that a proof needs; nothing if they do not cover every chain.
  std::optional<PriceIds> needed() {
    return covered(first_step(), still_alive(all_prices(), first_step(), {first_step(), {}}));
  }

  bool covers(Index price, Index step) {
    Known& known = prices_[price].covers[step];
    if (known == Known::kNotYet) known = prices_[price].pricer.covers(step) ? Known::kYes : Known::kNo;
    return known == Known::kYes;
  }

 private:
  enum class Known : std::uint8_t { kNotYet, kYes, kNo };
  struct Tried {
    Pricer<Number> pricer;
    std::vector<Known> covers;  // by step
    std::vector<Known> closes;  // it covers all that can follow too
  };

  PriceIds all_prices() const {
    PriceIds all(prices_.size());
    for (Index at = 0; at < all.size(); ++at) all[at] = at;
    return all;
  }

  // A counter that has not reached its threshold may be below it, so only the one that has may have a
  // negative price.
  bool has_right_signs(Index price, std::size_t from, std::size_t to, std::optional<Index> reached) const {
    for (Index at = 0; at < machine_.thresholds.size(); ++at) {
      const std::size_t phase = machine_.thresholds[at].phase;
      const Number& value = prices_[price].pricer.prices().thresholds[at];
      if (from < phase && phase <= to && at != reached &&
          value < (std::is_same_v<Number, double> ? Number(-1e-8) : Number(0)))
        return false;
    }
    return true;
  }

  PriceIds still_alive(PriceIds alive, Index from, const Machine::Successor& to) {
    std::erase_if(alive, [&](Index price) {
      return !has_right_signs(price, machine_.step(from).phase, machine_.step(to.step).phase, to.threshold) ||
             !covers(price, to.step);
    });
    return alive;
  }

  bool closes(Index price, Index step) {
    if (prices_[price].closes[step] == Known::kNotYet) {
      const bool all = has_right_signs(price, machine_.step(step).phase, machine_.phases.size(), {}) &&
                       covers(price, step) &&
                       std::ranges::all_of(
                           next(step), [&](const Machine::Successor& to) { return closes(price, to.step); });
      prices_[price].closes[step] = all ? Known::kYes : Known::kNo;
    }
    return prices_[price].closes[step] == Known::kYes;
  }

  // Which of the living prices cover all continuations, if they do.
  std::optional<PriceIds> covered(Index step, const PriceIds& alive) {
    budget_.check();
    for (const PriceIds& enough : sufficient_[step]) {
      if (std::ranges::includes(alive, enough)) return enough;
    }
    for (const Index price : alive) {
      if (closes(price, step)) return PriceIds{price};
    }
    if (alive.empty() || next(step).empty()) return std::nullopt;
    PriceIds used;
    for (const Machine::Successor& to : next(step)) {
      const std::optional<PriceIds> part = covered(to.step, still_alive(alive, step, to));
      if (!part) return std::nullopt;
      used.insert(used.end(), part->begin(), part->end());
    }
    std::ranges::sort(used);
    used.erase(std::unique(used.begin(), used.end()), used.end());
    memory_.grow(64 + 8 * used.size());
    return sufficient_[step].emplace_back(std::move(used));
  }

  StepSet with_all_later() {
    StepSet set = chain_;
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
    alive_.push_back(still_alive(alive_.back(), chain_.steps.back(), to));
    chain_.steps.push_back(to.step);
    if (to.threshold) chain_.exits.push_back(*to.threshold);
    auto result = work();
    if (to.threshold) chain_.exits.pop_back();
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
    if (auto prices = settle(set, *estimate, next(step).empty())) {
      add(std::move(*prices));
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
  Budget& budget_;
  Reservation memory_;
  std::vector<std::optional<std::vector<Machine::Successor>>> next_;
  std::deque<Tried> prices_;
  std::vector<std::vector<PriceIds>> sufficient_;  // by step
  StepSet chain_;
  std::vector<PriceIds> alive_;  // by step of the chain: the prices that cover it so far
};

}  // namespace gridbound
