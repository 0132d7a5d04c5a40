#include "adversaries/synthesis/strategies/draft.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <bit>
#include <numeric>

#include "adversaries/synthesis/parameters.hpp"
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

}  // namespace

DraftSpace::DraftSpace(const Instance& instance, Yardstick yardstick, Budget& budget)
    : instance_(instance), yardstick_(yardstick), all_(sizes_in(instance.counts())) {
  using parameters::kMostShares;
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
      if (worthwhile.size() < 2 && left == all_ && bins.hi >= instance.sizes().front())
        counted_.push_back({bins, left, worthwhile, 0});
      if (worthwhile.size() < 2) continue;
      if (!choices_.empty() && choices_.back().left == left && choices_.back().packings == worthwhile) {
        choices_.back().bins.hi = bins.hi;
        continue;
      }
      choices_.push_back({bins, left, worthwhile, shares_});
      shares_ += worthwhile.size();
      if (left != all_) first_counted_ = choices_.size();
      if (shares_ > kMostShares)
        throw InputError(fmt::format(
            "a strategy would have more than {} shares; use fewer sizes or a smaller M", kMostShares));
    }
  }
  counted_.insert(counted_.begin(), choices_.begin() + static_cast<std::ptrdiff_t>(first_counted_),
                  choices_.end());
}

PhasedStrategy::Rule DraftSpace::rule_for(const Choice& choice) const {
  PhasedStrategy::Rule rule{choice.bins, all_ & ~choice.left, {}};
  for (const Packing& packing : choice.packings) rule.options.push_back({1, packing});
  return rule;
}

// A phase's rules are the choices that are not counted, the counted classes, and one for the rest.
std::optional<std::size_t> DraftSpace::weight_of(std::size_t rule) const {
  rule %= first_counted_ + counted_.size() + 1;
  if (rule < first_counted_ || rule == first_counted_ + counted_.size()) return std::nullopt;
  return instance_.kinds() + rule - first_counted_;
}

std::vector<double> DraftSpace::plain_weights(std::size_t counter) const {
  std::vector<double> plain(weights());
  std::fill_n(plain.begin() + static_cast<std::ptrdiff_t>(counter),
              counter < instance_.kinds() ? 1 : choices_.size() - first_counted_, 1);
  return plain;
}

void Draft::Comparison::normalise() {
  const double largest = std::max(std::ranges::max(weights), -std::ranges::min(weights));
  if (largest == 0) return;
  for (double& weight : weights) weight /= largest;
  level /= largest;
}

std::size_t Draft::complexity() const {
  std::size_t parts = 0;
  for (const Phase& phase : phases) {
    parts += 8 + 2 * std::ranges::count_if(phase.from.weights, [](double weight) { return weight != 0; });
    parts += std::ranges::count_if(phase.shares, [](double share) { return share > 0 && share < 1; }) / 2;
  }
  return parts;
}

Machine DraftSpace::machine_for(const Draft& draft, Budget& budget) const {
  const std::size_t kinds = instance_.kinds();
  CounterProgram program{kinds};
  // A counter of its own keeps each gauge apart from the others, and the right way up. Each starts below 0.
  std::vector<Condition> not_yet;
  for (const Draft::Phase& phase : std::span(draft.phases).subspan(1)) {
    Condition reached{{{program.counter_variable(not_yet.size()), 1},
                       {program.count_variable(0), -1 - item_count(instance_.counts())}}};
    for (std::size_t kind = 0; kind < kinds; ++kind)
      reached.factors[kind] = phase.from.falling == kind ? 1 : -1;
    not_yet.push_back(reached.negated());
    program.counters.push_back(fmt::format("c{}", not_yet.size()));
  }
  for (std::size_t phase = 0; phase < draft.phases.size(); ++phase) {
    const std::vector<Condition> in_time(not_yet.begin() + static_cast<std::ptrdiff_t>(phase), not_yet.end());
    for (const std::span<const Choice> list :
         {std::span(choices_).first(first_counted_), std::span(counted_)}) {
      for (const Choice& choice : list)
        program.rules.push_back(program_rule(rule_for(choice), kinds, in_time));
    }
    program.rules.push_back(
        {0, {instance_.sizes().front(), instance_.max_bin()}, in_time, {{Packing(kinds)}}});
  }
  return machine_of(instance_, yardstick_, false, std::move(program), budget, {.fine = false});
}

}  // namespace gridbound
