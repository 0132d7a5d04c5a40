#pragma once

#include <functional>
#include <optional>
#include <vector>

#include "engine/ratio/chain_program.hpp"

namespace gridbound {

// Finds prices that, between them, cover every chain: each step of it has prices under which none of its laps
// has slack, and they change only as the signs of the gauges allow. Prices that are known are tried first.
// Else one program over the chain so far, with all later steps at once, mostly settles all its continuations;
// only if that exceeds the bound does the walk branch on the next event.
//
// With several layers, prices come so many at a time, and all of them must hold. The first stands for them.
template <class Number>
class ChainWalk {
 public:
  using Index = Machine::Index;
  using PriceIds = std::vector<Index>;  // ascending
  // Prices for the start, and those that may take their place. They differ only for gauges.
  using Argument = std::vector<Prices<Number>>;

  // Gets a set of steps, its estimate, and whether it is a whole chain. Returns prices that cover it, or
  // nothing to have the walk branch; for a whole chain, nothing ends the walk.
  using Settle = std::function<std::optional<Argument>(const StepSet&, const ChainOptimum<double>&, bool)>;

  static Argument argument_of(const ChainOptimum<Number>& optimum, const Number& ratio) {
    Argument argument{optimum.prices};
    argument.insert(argument.end(), optimum.later.begin(), optimum.later.end());
    for (Prices<Number>& prices : argument) prices.ratio = ratio;
    return argument;
  }

  ChainWalk(const Machine& machine, const Tuning<Number>& tuning, Budget& budget, Index layers = 1)
      : machine_(machine),
        tuning_(tuning),
        layers_(layers),
        budget_(budget),
        memory_(budget),
        next_(machine.steps(), budget),
        prices_(budget),
        sufficient_(machine.steps(), budget) {}

  Pricer<Number>& pricer(Index price) { return prices_[price].pricer; }
  Index layers() const { return layers_; }
  // The prices with which its argument starts, in its layer.
  Index first_of(Index price) const { return prices_[price].first; }

  const std::vector<Machine::Successor>& next(Index step) {
    if (!next_[step]) memory_.grow(heap_bytes(next_[step] = machine_.successors(step)));
    return *next_[step];
  }

  void add(Argument argument) {
    const auto first = static_cast<Index>(prices_.size());
    const auto end = static_cast<Index>(first + argument.size());
    for (Prices<Number>& prices : argument) {
      prices_.push_back({{machine_, tuning_, std::move(prices)},
                         static_cast<Index>(first + prices_.size() % layers_),
                         end,
                         std::vector<Known>(machine_.steps()),
                         std::vector<Known>(machine_.steps())});
      const Tried& added = prices_.back();
      memory_.grow(added.pricer.bytes() + heap_bytes(added.covers, added.closes));
    }
    PriceIds alive{first};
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

  PriceIds at_start() const {
    PriceIds firsts;
    for (Index at = 0; at < prices_.size(); at = prices_[at].end) firsts.push_back(at);
    return firsts;
  }

  // The prices that can take the place of these in the next step, and cover it.
  PriceIds after(const PriceIds& alive, Index from, const Machine::Successor& to) {
    PriceIds found;
    for (auto held = alive.begin(); held != alive.end();) {
      const Tried& group = prices_[*held];
      const auto end = std::lower_bound(held, alive.end(), group.end);
      for (Index price = group.first; price < group.end; price += layers_) {
        if (std::any_of(held, end, [&](Index old) { return may_follow(old, from, price, to); }) &&
            covers(price, to.step))
          found.push_back(price);
      }
      held = end;
    }
    return found;
  }

  // Some of the living prices that cover all continuations, if they all do.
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
      const std::optional<PriceIds> part = covered(to.step, after(alive, step, to));
      if (!part) return std::nullopt;
      for (const Index price : *part) {
        const auto precedes = [&](Index old) {
          return first_of(old) == first_of(price) && may_follow(old, step, price, to);
        };
        if (std::ranges::none_of(used, precedes)) used.push_back(*std::ranges::find_if(alive, precedes));
      }
    }
    std::ranges::sort(used);
    return append(sufficient_[step], std::move(used), memory_);
  }

  bool covers(Index price, Index step) {
    Known& known = prices_[price].covers[step];
    if (known == Known::kNotYet) {
      const auto first = prices_.begin() + price;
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

  bool may_follow(Index old, Index from, Index price, const Machine::Successor& to) const {
    for (Index layer = 0; layer < layers_; ++layer) {
      if (!gauges_allow(old + layer, from, price + layer, to)) return false;
    }
    return true;
  }

  // A gauge's price may rise where the gauge is not negative, and fall where it is not positive.
  bool gauges_allow(Index old, Index from, Index price, const Machine::Successor& to) const {
    const Number tolerance = std::is_same_v<Number, double> ? Number(1e-8) : Number(0);
    const GaugeSet before = machine_.region(from).priced;
    const GaugeSet now = machine_.region(to.step).priced;
    for (Index at = 0; at < machine_.priced_gauges && (old != price || before != now); ++at) {
      if (!has_gauge(before, at)) continue;
      Number rise = -prices_[old].pricer.prices().thresholds[at];
      if (has_gauge(now, at)) rise += prices_[price].pricer.prices().thresholds[at];
      if ((rise > tolerance && !has_gauge(to.signs.at_least, at)) ||
          (rise < -tolerance && !has_gauge(to.signs.at_most, at)))
        return false;
    }
    return true;
  }

  bool closes(Index price, Index step) {
    if (prices_[price].closes[step] == Known::kNotYet) {
      const bool all =
          covers(price, step) && std::ranges::all_of(next(step), [&](const Machine::Successor& to) {
            return may_follow(price, step, price, to) && closes(price, to.step);
          });
      prices_[price].closes[step] = all ? Known::kYes : Known::kNo;
    }
    return prices_[price].closes[step] == Known::kYes;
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
  CountedDeque<Tried> prices_;
  CountedVector<std::vector<PriceIds>> sufficient_;  // by step
  StepSet chain_;
  std::vector<PriceIds> alive_;  // by step of the chain: the prices that cover it so far
};

}  // namespace gridbound
