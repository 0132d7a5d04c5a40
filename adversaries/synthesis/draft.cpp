#include "adversaries/synthesis/draft.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <bit>
#include <numeric>

#include "adversaries/synthesis/sketch.hpp"
#include "engine/model/packings.hpp"

namespace gridbound {
namespace {

// Each item of `other` can be matched with one at least as large. This is a heuristic: a strategy is proven
// anyway.
bool outdoes(const Packing& packing, const Packing& other) {
  Count spare = 0;
  for (std::size_t kind = packing.size(); kind-- > 0;) {
    spare += packing[kind] - other[kind];
    if (spare < 0) return false;
  }
  return packing != other;
}

bool same_options(const PhasedStrategy::Rule& a, const PhasedStrategy::Rule& b) {
  return std::ranges::equal(a.options, b.options, [](const auto& x, const auto& y) {
    return x.share == y.share && x.packing == y.packing && x.counted == y.counted;
  });
}

}  // namespace

DraftSpace::DraftSpace(const Instance& instance, Yardstick yardstick, Budget& budget)
    : instance_(instance), yardstick_(yardstick), all_(sizes_in(instance.counts())) {
  constexpr std::size_t kMostShares = 20'000;
  std::vector<SizeSet> sets(all_);
  std::iota(sets.begin(), sets.end(), 1);
  std::ranges::stable_sort(sets, {}, [](SizeSet set) { return std::popcount(set); });
  const std::vector<BinRange> classes = bin_classes(with_plenty(instance));
  for (const SizeSet left : sets) {
    Configuration plenty = caps_of(instance);
    for (std::size_t kind = 0; kind < plenty.size(); ++kind)
      plenty[kind] *= static_cast<Count>(left >> kind & 1U);
    for (const BinRange& bins : classes) {
      budget.check();
      const std::vector<Packing> all = packings(instance, plenty, bins.lo);
      std::vector<Packing> worthwhile = all;
      std::erase_if(worthwhile, [&](const Packing& packing) {
        return std::ranges::any_of(all, [&](const Packing& other) { return outdoes(other, packing); });
      });
      if (worthwhile.size() < 2) continue;
      if (!choices_.empty() && choices_.back().left == left && choices_.back().packings == worthwhile) {
        choices_.back().bins.hi = bins.hi;
        continue;
      }
      choices_.push_back({bins, left, worthwhile, shares_});
      shares_ += worthwhile.size();
      if (shares_ > kMostShares)
        throw InputError(fmt::format(
            "a strategy would have more than {} shares; use fewer sizes or a smaller M", kMostShares));
    }
  }
}

// The choices made while every size is left are the counted ones.
PhasedStrategy::Rule DraftSpace::rule_for(const Choice& choice) const {
  PhasedStrategy::Rule rule{choice.bins, all_ & ~choice.left, {}};
  for (const Packing& packing : choice.packings) rule.options.push_back({1, packing, choice.left == all_});
  return rule;
}

Machine DraftSpace::machine_for(const Draft& draft, Budget& budget) const {
  PhasedStrategy strategy{{item_count(instance_.counts()), 1}, {}};
  // The amounts only hold the thresholds' places. They differ, so that each gets a gauge of its own.
  std::int64_t parts = 1;
  for (const Draft::Phase& phase : draft.phases) {
    PhasedStrategy::Phase& made = strategy.phases.emplace_back();
    for (const auto& [counter, part] : phase.from)
      made.from.push_back({counter, {1, ++parts * item_count(instance_.counts())}});
    for (const Choice& choice : choices_) made.rules.push_back(rule_for(choice));
  }
  return machine_of(instance_, yardstick_, false, std::move(strategy), budget, {.fine = false});
}

Tuning<double> DraftSpace::tuning_of(const Draft& draft) const {
  Tuning<double> tuning{{1}, {}};
  for (const Draft::Phase& phase : draft.phases) {
    tuning.shares.insert(tuning.shares.end(), phase.shares.begin(), phase.shares.end());
    for (const auto& [counter, part] : phase.from) tuning.thresholds.push_back(part);
  }
  return tuning;
}

void DraftSpace::retune(Draft& draft, const Tuning<double>& tuning) const {
  auto share = tuning.shares.begin();
  auto threshold = tuning.thresholds.begin();
  for (Draft::Phase& phase : draft.phases) {
    for (double& each : phase.shares) each = *++share;
    for (auto& [counter, part] : phase.from) part = *threshold++;
  }
}

PhasedStrategy DraftSpace::strategy_of(const Draft& draft) const {
  const Count items = item_count(instance_.counts());
  PhasedStrategy strategy{{items, 1}, {}};
  for (std::size_t index = 0; index < draft.phases.size(); ++index) {
    const Draft::Phase& phase = draft.phases[index];
    bool counts = false;
    for (std::size_t later = index + 1; later < draft.phases.size(); ++later) {
      for (const auto& [counter, part] : draft.phases[later].from)
        counts = counts || counter == instance_.kinds();
    }
    PhasedStrategy::Phase& made = strategy.phases.emplace_back();
    for (const auto& [counter, part] : phase.from)
      made.from.push_back({counter, simplest_near(std::max(part * items, 1e-6), 1e-11)});
    // From most sizes left to fewest, each rule goes in front, unless it would change nothing.
    for (auto choice = choices_.rbegin(); choice != choices_.rend(); ++choice) {
      PhasedStrategy::Rule rule = rule_for(*choice);
      std::int64_t whole = 1;
      for (std::size_t at = 0; at < rule.options.size(); ++at)
        whole = std::lcm(whole, simplest_near(phase.shares[choice->first + at], 1e-11).denominator());
      for (std::size_t at = 0; at < rule.options.size(); ++at) {
        rule.options[at].share = std::llround(phase.shares[choice->first + at] * static_cast<double>(whole));
        rule.options[at].counted = rule.options[at].counted && counts;
      }
      std::erase_if(rule.options, [](const PhasedStrategy::Option& option) { return option.share == 0; });
      const PhasedStrategy::Rule greedy{{}, 0, {{1, choice->packings.front()}}};
      const bool needed = std::ranges::any_of(bin_classes(with_plenty(instance_)), [&](const BinRange& bins) {
        if (bins.lo < choice->bins.lo || bins.lo > choice->bins.hi) return false;
        const auto known = strategy.rule_for(index, choice->left, bins.lo);
        return !same_options(rule, known ? made.rules[*known] : greedy) ||
               (known && rule.options.size() > 1 && made.rules[*known].bins != rule.bins);
      });
      if (needed) made.rules.insert(made.rules.begin(), std::move(rule));
    }
    std::ranges::stable_sort(made.rules, {}, [](const PhasedStrategy::Rule& rule) {
      return std::tuple(-std::popcount(rule.gone), rule.gone, rule.bins.lo);
    });
  }
  return strategy;
}

Draft DraftSpace::draft_of(const PhasedStrategy& strategy) const {
  Draft draft;
  for (std::size_t index = 0; index < strategy.phases.size(); ++index) {
    Draft::Phase& phase = draft.phases.emplace_back(Draft::Phase{{}, std::vector<double>(shares_)});
    for (const auto& [counter, amount] : strategy.phases[index].from)
      phase.from.emplace_back(counter, approximate(rational(amount) / rational(strategy.items_per_scale)));
    for (const Choice& choice : choices_) {
      double* const shares = &phase.shares[choice.first];
      if (const auto rule = strategy.rule_for(index, choice.left, choice.bins.lo)) {
        for (const PhasedStrategy::Option& option : strategy.phases[index].rules[*rule].options) {
          shares[(std::ranges::find(choice.packings, option.packing) - choice.packings.begin()) %
                 choice.packings.size()] += static_cast<double>(option.share);
        }
      }
      const double total = std::reduce(shares, shares + choice.packings.size());
      for (std::size_t at = 0; at < choice.packings.size(); ++at)
        shares[at] = total > 0 ? shares[at] / total : (at == 0 ? 1 : 0);
    }
  }
  return draft;
}

}  // namespace gridbound
