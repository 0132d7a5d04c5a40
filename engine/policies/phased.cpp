#include "engine/policies/phased.hpp"

#include <algorithm>

#include "engine/model/packings.hpp"
#include "engine/model/theorem.hpp"
#include "engine/policies/builtin.hpp"

namespace gridbound {
namespace {

bool may_apply(const PhasedStrategy::Rule& rule, SizeSet left) {
  return std::ranges::all_of(rule.options,
                             [&](const auto& option) { return (sizes_in(option.packing) & ~left) == 0; });
}

}  // namespace

SizeSet sizes_in(const Configuration& items) {
  SizeSet set = 0;
  for (std::size_t kind = 0; kind < items.size(); ++kind) set |= items[kind] > 0 ? 1U << kind : 0;
  return set;
}

std::optional<std::size_t> PhasedStrategy::rule_for(std::size_t phase, SizeSet left, Size bin) const {
  const std::vector<Rule>& rules = phases[phase].rules;
  for (std::size_t at = 0; at < rules.size(); ++at) {
    const Rule& rule = rules[at];
    if (rule.bins.lo <= bin && bin <= rule.bins.hi && (rule.gone & left) == 0 && may_apply(rule, left))
      return at;
  }
  return std::nullopt;
}

std::vector<Size> PhasedStrategy::cuts() const {
  std::vector<Size> all;
  for (const Phase& phase : phases) {
    for (const Rule& rule : phase.rules) all.insert(all.end(), {rule.bins.lo, rule.bins.hi + 1});
  }
  return all;
}

Wide PhasedStrategy::count_for(const Threshold& threshold, const Instance& instance) const {
  const Ratio share(Wide{threshold.amount.numerator()} * items_per_scale.denominator(),
                    Wide{threshold.amount.denominator()} * items_per_scale.numerator());
  return (Wide{share.numerator()} * item_count(instance.counts()) + share.denominator() - 1) /
         share.denominator();
}

PhasedPolicy::PhasedPolicy(Instance instance, PhasedStrategy strategy)
    : instance_(std::move(instance)), strategy_(std::move(strategy)) {
  for (const PhasedStrategy::Phase& phase : strategy_.phases) {
    std::size_t next = kArrears;
    arrears_.emplace_back();
    for (const PhasedStrategy::Rule& rule : phase.rules) {
      arrears_.back().push_back(next);
      if (rule.options.size() > 1) next += rule.options.size();
    }
    words_ = std::max(words_, next);
  }
}

Memory PhasedPolicy::start() const {
  return Memory(words_);
}

std::size_t PhasedPolicy::option_due(const Memory& memory, std::size_t rule) const {
  const auto phase = static_cast<std::size_t>(memory[kPhase]);
  const auto& options = strategy_.phases[phase].rules[rule].options;
  const auto behind = [&](std::size_t at) { return memory[arrears_[phase][rule] + at] + options[at].share; };
  std::size_t chosen = 0;
  for (std::size_t at = 1; at < options.size(); ++at) chosen = behind(at) > behind(chosen) ? at : chosen;
  return chosen;
}

std::shared_ptr<const CounterProgram> PhasedPolicy::program() const {
  return std::make_shared<CounterProgram>(program_of(strategy_, instance_));
}

Packing PhasedPolicy::pack(Memory& memory, const Configuration& left, Size bin) const {
  const auto phase = static_cast<std::size_t>(memory[kPhase]);
  Packing packing(left.size());
  if (const auto index = strategy_.rule_for(phase, sizes_in(left), bin)) {
    const auto& options = strategy_.phases[phase].rules[*index].options;
    const std::size_t chosen = option_due(memory, *index);
    if (options.size() > 1) {
      std::int64_t* const arrears = &memory[arrears_[phase][*index]];
      for (std::size_t at = 0; at < options.size(); ++at) arrears[at] += options[at].share;
      for (const PhasedStrategy::Option& option : options) arrears[chosen] -= option.share;
    }
    for (std::size_t kind = 0; kind < left.size(); ++kind)
      packing[kind] = std::min(left[kind], options[chosen].packing[kind]);
    if (options[chosen].counted) ++memory[kCounted];
  }
  packing = topped_up(instance_, left, bin, std::move(packing));

  const auto reached = [&](const PhasedStrategy::Threshold& threshold) {
    const std::size_t at = threshold.counter;
    return (at == left.size() ? memory[kCounted] : instance_.counts()[at] - left[at] + packing[at]) >=
           strategy_.count_for(threshold, instance_);
  };
  for (std::size_t later = strategy_.phases.size() - 1; later > phase; --later) {
    if (std::ranges::none_of(strategy_.phases[later].from, reached)) continue;
    memory[kPhase] = static_cast<std::int64_t>(later);
    std::fill(memory.begin() + kArrears, memory.end(), 0);
    break;
  }
  return packing;
}

void PhasedPolicy::forget(Memory& memory, const Configuration& left) const {
  const auto phase = static_cast<std::size_t>(memory[kPhase]);
  const auto& rules = strategy_.phases[phase].rules;
  for (std::size_t at = 0; at < rules.size(); ++at) {
    if (rules[at].options.size() > 1 && !may_apply(rules[at], sizes_in(left))) {
      std::fill_n(&memory[arrears_[phase][at]], rules[at].options.size(), 0);
    }
  }
  for (std::size_t later = phase + 1; later < strategy_.phases.size(); ++later) {
    for (const PhasedStrategy::Threshold& threshold : strategy_.phases[later].from) {
      if (threshold.counter == left.size()) return;
    }
  }
  memory[kCounted] = 0;
}

// Counts only grow, so the phase is the first for which no later one has reached a threshold.
CounterProgram::Rule program_rule(const PhasedStrategy::Rule& rule, std::size_t kinds,
                                  std::vector<Condition> when) {
  CounterProgram::Rule made{0, rule.bins, std::move(when), {}};
  SizeSet named = 0;
  for (const PhasedStrategy::Option& option : rule.options) {
    made.options.push_back({option.packing, {}, 0, option.share});
    named |= sizes_in(option.packing);
  }
  for (std::size_t kind = 0; kind < kinds; ++kind) {
    if ((named >> kind & 1U) != 0) made.when.push_back(Condition::at_least(kind, 1));
    if ((rule.gone >> kind & 1U) != 0) made.when.push_back(Condition::at_least(kind, 1).negated());
  }
  return made;
}

CounterProgram program_of(const PhasedStrategy& strategy, const Instance& instance) {
  CounterProgram program{instance.kinds()};
  std::vector<std::pair<std::size_t, Condition>> not_yet;  // with its phase
  for (std::size_t phase = 0; phase < strategy.phases.size(); ++phase) {
    for (const auto& [counter, amount] : strategy.phases[phase].from) {
      const Ratio share(Wide{amount.numerator()} * strategy.items_per_scale.denominator(),
                        Wide{amount.denominator()} * strategy.items_per_scale.numerator());
      Condition reached;
      for (std::size_t kind = 0; kind < program.kinds; ++kind)
        reached.factors[program.count_variable(kind)] =
            (kind == counter ? share.denominator() : 0) - share.numerator();
      if (counter == program.kinds) program.counters = {"counted"};
      reached.factors[counter == program.kinds ? program.counter_variable(0) : counter] =
          counter == program.kinds ? share.denominator() : -share.denominator();
      std::erase_if(reached.factors, [](const auto& term) { return term.second == 0; });
      not_yet.emplace_back(phase, reached.negated());
    }
  }
  for (std::size_t phase = 0; phase < strategy.phases.size(); ++phase) {
    std::vector<Condition> in_time;
    for (const auto& [later, condition] : not_yet) {
      if (later > phase) in_time.push_back(condition);
    }
    for (const PhasedStrategy::Rule& rule : strategy.phases[phase].rules) {
      CounterProgram::Rule made = program_rule(rule, program.kinds, in_time);
      for (std::size_t at = 0; at < rule.options.size() && !program.counters.empty(); ++at) {
        if (rule.options[at].counted) made.options[at].changes.push_back({0, 1});
      }
      program.rules.push_back(std::move(made));
    }
    if (!in_time.empty())
      program.rules.push_back(
          {0, {instance.sizes().front(), instance.max_bin()}, in_time, {{Packing(program.kinds)}}});
  }
  return program;
}

// Topping up lets one rule cover both kinds of choice, so that its shares hold over them together.
PhasedStrategy two_phase_strategy(const Instance& instance) {
  require_paper_sizes(instance);
  const Size size = instance.sizes()[0];
  const std::int64_t s = instance.counts()[0];
  const std::int64_t l = instance.counts()[1];
  PhasedStrategy strategy{{s + l, 1}, {}};
  const auto add_phase = [&](std::vector<PhasedStrategy::Threshold> from, std::int64_t large,
                             std::int64_t small) {
    PhasedStrategy::Rule choices{{2 * size, 4 * size - 3}, 0, {}};
    if (large > 0) choices.options.push_back({large, {0, 1}});
    if (small > 0) choices.options.push_back({small, {2, 0}, strategy.phases.empty()});
    strategy.phases.push_back({std::move(from), {{{3 * size - 1, 3 * size - 1}, 0, {{1, {1, 1}}}}, choices}});
  };
  if (s == 0 || l == 0) {
    add_phase({}, 1, 0);
  } else if (range_of(s, l) == Range::kLow) {
    add_phase({}, 1, 1);
    add_phase({{1, {l, 2}}}, 0, 1);
  } else if (range_of(s, l) == Range::kMiddle) {
    add_phase({}, 10 * l - 3 * s, s + 2 * l);
    add_phase({{2, {s + 2 * l, 16}}}, 1, 1);
    add_phase({{0, {3 * s - 2 * l, 4}}}, 1, 0);
  } else {
    add_phase({}, 2, 1);
    add_phase({{0, {s, 3}}}, 1, 0);
  }
  return strategy;
}

}  // namespace gridbound
