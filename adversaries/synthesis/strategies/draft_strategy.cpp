// A draft as a strategy that can be saved and proven.
#include <fmt/format.h>

#include <algorithm>
#include <bit>
#include <cmath>
#include <numeric>

#include "adversaries/synthesis/sketch.hpp"
#include "adversaries/synthesis/strategies/draft.hpp"
#include "engine/model/packings.hpp"

namespace gridbound {
namespace {

constexpr std::int64_t kLongestFactor = CounterProgram::kMaxFactor / 1'000;

bool same_options(const PhasedStrategy::Rule& a, const PhasedStrategy::Rule& b) {
  return std::ranges::equal(a.options, b.options, [](const auto& x, const auto& y) {
    return x.share == y.share && x.packing == y.packing && x.counted == y.counted;
  });
}

// A rule for fewer sizes must come before one that would catch its bins.
auto order_of(const PhasedStrategy::Rule& rule) {
  return std::tuple(-std::popcount(rule.gone), rule.gone, rule.bins.lo);
}

Rational fraction_of(double value) {
  return rational(simplest_near(std::abs(value), 1e-11)) * (value < 0 ? -1 : 1);
}

std::int64_t short_term(const Rational& whole, std::int64_t most = CounterProgram::kMaxAmount) {
  if (abs(whole) > most) throw InputError("a strategy's numbers are too long");
  return whole.get_num().get_si();
}

// Whether a phase must keep count for a comparison.
bool matters_in(const Draft& draft, std::size_t comparison, std::size_t phase) {
  return phase < comparison || draft.phases[phase].from.falling.has_value();
}

// A phase's rule for all other bins is idle if the phase has a rule for each range below.
void drop_idle_rules(std::vector<CounterProgram::Rule>& rules) {
  for (std::size_t at = rules.size(); at-- > 0;) {
    const auto rule = rules.begin() + static_cast<std::ptrdiff_t>(at);
    const auto is_caught = [&](const CounterProgram::Rule& lower) {
      return std::any_of(rules.begin(), rule,
                         [&](const auto& own) { return own.when == rule->when && own.bins == lower.bins; });
    };
    if (item_count(rule->options[0].packing) == 0 && std::all_of(rule + 1, rules.end(), is_caught))
      rules.erase(rule);
  }
}

}  // namespace

Machine machine_of(const Instance& instance, Yardstick yardstick, const Strategy& strategy, Budget& budget) {
  return std::visit([&](const auto& rules) { return machine_of(instance, yardstick, false, rules, budget); },
                    strategy);
}

// The counter of a threshold in a phased strategy, if the comparison is one.
std::optional<std::size_t> DraftSpace::plain_counter(const Draft::Comparison& comparison) const {
  for (std::size_t counter = 0; counter <= instance_.kinds() && comparison.level > 0; ++counter) {
    if (comparison.weights == plain_weights(counter)) return counter;
  }
  return std::nullopt;
}

// From most sizes left to fewest, each rule goes in front, unless it would change nothing.
std::vector<PhasedStrategy::Rule> DraftSpace::rules_of(const Draft& draft, std::size_t index) const {
  PhasedStrategy so_far{{1, 1}, {{}}};
  std::vector<PhasedStrategy::Rule>& rules = so_far.phases[0].rules;
  const std::vector<BinRange> classes = bin_classes(with_plenty(instance_));
  for (std::size_t at = choices_.size(); at-- > 0;) {
    const Choice& choice = choices_[at];
    bool counted = false;
    for (std::size_t other = 1; other < draft.phases.size() && weight_of(at); ++other)
      counted = counted ||
                (matters_in(draft, other, index) && draft.phases[other].from.weights[*weight_of(at)] != 0);
    PhasedStrategy::Rule rule = rule_for(choice);
    std::vector<Rational> shares;
    for (std::size_t option = 0; option < rule.options.size(); ++option)
      shares.push_back(fraction_of(draft.phases[index].shares[choice.first + option]));
    const mpz_class whole = common_denominator(shares);
    for (std::size_t option = 0; option < rule.options.size(); ++option) {
      rule.options[option].share = short_term(shares[option] * whole);
      rule.options[option].counted = counted;
    }
    std::erase_if(rule.options, [](const PhasedStrategy::Option& option) { return option.share == 0; });
    const PhasedStrategy::Rule greedy{{}, 0, {{1, choice.packings.front()}}};
    const bool needed = std::ranges::any_of(classes, [&](const BinRange& bins) {
      if (bins.lo < choice.bins.lo || bins.lo > choice.bins.hi) return false;
      const auto known = so_far.rule_for(0, choice.left, bins.lo);
      return !same_options(rule, known ? rules[*known] : greedy) ||
             (known && rule.options.size() > 1 && rules[*known].bins != rule.bins);
    });
    if (needed) rules.insert(rules.begin(), std::move(rule));
  }
  std::ranges::stable_sort(rules, {}, order_of);
  return rules;
}

// If it weighs bins, it gets a counter, which the phases that it matters in keep up.
Condition DraftSpace::add_comparison(const Draft& draft, std::size_t phase, CounterProgram& program,
                                     Tallies& tallies) const {
  const std::size_t kinds = instance_.kinds();
  const Draft::Comparison& from = draft.phases[phase].from;
  std::vector<Rational> terms;
  for (const double weight : from.weights) terms.push_back(fraction_of(weight));
  const std::vector<Rational> of_bins(terms.begin() + kinds, terms.end());
  // The counts are in proportion, so the first stands for them all.
  Rational start = -fraction_of(from.level * item_count(instance_.counts()));
  for (std::size_t kind = 0; kind < kinds; ++kind) start += terms[kind] * instance_.counts()[kind];
  terms.emplace_back(start / instance_.counts()[0]);
  const mpz_class whole = common_denominator(terms);
  Condition holds{{{program.count_variable(0), short_term(terms.back() * whole, kLongestFactor)}}};
  for (std::size_t kind = 0; kind < kinds; ++kind)
    holds.factors[kind] = -short_term(terms[kind] * whole, kLongestFactor);
  std::erase_if(holds.factors, [](const auto& term) { return term.second == 0; });
  if (std::ranges::all_of(of_bins, [](const Rational& weight) { return weight == 0; })) return holds;

  const auto counter = static_cast<CounterProgram::Index>(program.counters.size());
  const Rational step(1, common_denominator(of_bins));
  program.counters.push_back(fmt::format("tally{}", counter + 1));
  holds.factors[program.counter_variable(counter)] = short_term(step * whole, kLongestFactor);
  for (std::size_t other = 0; other < draft.phases.size(); ++other) {
    for (std::size_t at = 0; at < of_bins.size() && matters_in(draft, phase, other); ++at) {
      if (of_bins[at] != 0) tallies[other][at].push_back({counter, short_term(of_bins[at] / step)});
    }
  }
  return holds;
}

void DraftSpace::add_rules(const Draft& draft, std::size_t phase, const std::vector<Condition>& when,
                           const Tallies& tallies, CounterProgram& program) const {
  const std::size_t kinds = instance_.kinds();
  std::vector<PhasedStrategy::Rule> rules = rules_of(draft, phase);
  for (std::size_t at = choices_.size() - first_counted_; at < counted_.size(); ++at) {
    if (!tallies[phase][at].empty()) rules.push_back(rule_for(counted_[at]));
  }
  std::ranges::stable_sort(rules, {}, order_of);
  for (const PhasedStrategy::Rule& rule : rules) {
    CounterProgram::Rule& made = program.rules.emplace_back(program_rule(rule, kinds, when));
    // With one size left, any packing is topped up to the same.
    if (kinds == 2) made.when = when;
    if (rule.gone != 0) continue;
    const auto counted = std::ranges::find(counted_, rule.bins, &Choice::bins) - counted_.begin();
    for (CounterProgram::Option& option : made.options) option.changes = tallies[phase].at(counted);
  }
  // This one keeps all other bins from the rules below.
  if (phase > 0)
    program.rules.push_back({0, {instance_.sizes().front(), instance_.max_bin()}, when, {{Packing(kinds)}}});
}

// The last phase comes first, so that a rule needs just its own comparison.
CounterProgram DraftSpace::comparing_program(const Draft& draft) const {
  CounterProgram program{.kinds = instance_.kinds(), .proportions = lowest_terms(instance_.counts())};
  Tallies tallies(draft.phases.size(), Tallies::value_type(counted_.size()));
  std::vector<std::vector<Condition>> when(draft.phases.size());
  for (std::size_t phase = 1; phase < when.size(); ++phase)
    when[phase] = {add_comparison(draft, phase, program, tallies)};
  for (std::size_t phase = when.size(); phase-- > 0;) add_rules(draft, phase, when[phase], tallies, program);
  if (instance_.kinds() == 2) drop_idle_rules(program.rules);
  return program;
}

bool DraftSpace::is_plain(const Draft& draft) const {
  return std::ranges::all_of(std::span(draft.phases).subspan(1), [&](const Draft::Phase& phase) {
    return plain_counter(phase.from).has_value();
  });
}

Strategy DraftSpace::strategy_of(const Draft& draft) const {
  if (!is_plain(draft)) return comparing_program(draft);
  const Count items = item_count(instance_.counts());
  PhasedStrategy strategy{{items, 1}, {}};
  for (std::size_t index = 0; index < draft.phases.size(); ++index) {
    PhasedStrategy::Phase& made =
        strategy.phases.emplace_back(PhasedStrategy::Phase{{}, rules_of(draft, index)});
    const Draft::Comparison& from = draft.phases[index].from;
    if (index > 0)
      made.from.push_back({plain_counter(from).value(), simplest_near(from.level * items, 1e-11)});
  }
  return strategy;
}

}  // namespace gridbound
