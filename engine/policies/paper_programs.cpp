#include "engine/policies/paper_programs.hpp"

#include <numeric>

#include "engine/model/theorem.hpp"
#include "engine/policies/builtin.hpp"

namespace gridbound {
namespace {

// The variables of a condition.
enum PaperVariable : std::size_t {
  kSmallLeft,
  kLargeLeft,
  kSmallCount,
  kLargeCount,
  kSBins,
  kLBins,
  kLateSBins,
  kLateLBins
};

// 2(2ℓ′ − s′) ≥ 2ℓ − s
Condition gap_is_half_open() {
  return {{{kLargeLeft, 4}, {kSmallLeft, -2}, {kLargeCount, -2}, {kSmallCount, 1}}};
}

// Rules for the two kinds of choice. All other bins have one reasonable packing, which is largest first's.
class ChoiceRules {
 public:
  explicit ChoiceRules(const Instance& instance) : instance_(instance) { require_paper_sizes(instance); }

  void take_small(const std::vector<Condition>& when, std::optional<PaperVariable> counter = {}) {
    add(when, false, counter);
  }
  void take_large(const std::vector<Condition>& when, PaperVariable counter) { add(when, true, counter); }

  CounterProgram program() const {
    CounterProgram made = program_;
    std::ranges::stable_sort(made.rules, {}, [](const CounterProgram::Rule& rule) { return rule.bins.lo; });
    return made;
  }

 private:
  void add(const std::vector<Condition>& when, bool large, std::optional<PaperVariable> counter) {
    const Size size = instance_.sizes()[0];
    for (const Count small : {2, 3}) {
      const BinRange bins{small * size,
                          std::min(small == 2 ? 3 * size - 2 : 4 * size - 3, instance_.max_bin())};
      if (bins.lo > bins.hi) continue;
      CounterProgram::Rule rule{0,
                                bins,
                                {Condition::at_least(kSmallLeft, small), Condition::at_least(kLargeLeft, 1)},
                                {{large ? Packing{small - 2, 1} : Packing{small, 0}}}};
      for (const Condition& condition : when) rule.when.push_back(condition.reduced());
      if (counter)
        rule.options[0].changes.push_back({static_cast<CounterProgram::Index>(*counter - kSBins), 1});
      program_.rules.push_back(std::move(rule));
    }
  }

  const Instance& instance_;
  CounterProgram program_{2};
};

}  // namespace

// A whole number a is below ⌊b/m⌋ exactly if m·a + m ≤ b.
CounterProgram two_phase_program(const Instance& instance) {
  ChoiceRules rules(instance);
  const std::int64_t s = instance.counts()[0];
  const std::int64_t l = instance.counts()[1];
  const auto take_turns = [&](std::vector<Condition> when, PaperVariable s_bins, PaperVariable l_bins,
                              std::int64_t small_share, std::int64_t large_share) {
    when.push_back({{{s_bins, large_share}, {l_bins, -small_share}}});
    rules.take_large(when, l_bins);
    when.pop_back();
    rules.take_small(when, s_bins);
  };
  const Range range = range_of(s, l);
  if (range == Range::kLow) {
    take_turns({{{{kLargeLeft, 2}, {kLargeCount, -1}}, -2}}, kSBins, kLBins, 1, 1);
    rules.take_small({});
  } else if (range == Range::kHigh) {
    take_turns({{{{kSmallLeft, 3}, {kSmallCount, -2}}, -3}}, kSBins, kLBins, 1, 2);
  } else {
    const Condition in_phase_1{{{kSmallLeft, 4}, {kSmallCount, -1}, {kLargeCount, -2}}, -4};
    const Condition early{{{kSmallCount, 1}, {kLargeCount, 2}, {kSBins, -16}}, -16};
    take_turns({in_phase_1, early}, kSBins, kLBins, s + 2 * l, 10 * l - 3 * s);
    take_turns({in_phase_1}, kLateSBins, kLateLBins, 1, 1);
  }
  CounterProgram program = rules.program();
  program.counters = {"s_bins", "l_bins", "late_s_bins", "late_l_bins"};
  program.counters.resize(range == Range::kMiddle ? 4 : 2);
  program.proportions = lowest_terms(instance.counts());
  return program;
}

CounterProgram half_gap_program(const Instance& instance) {
  ChoiceRules rules(instance);
  rules.take_small({gap_is_half_open().negated()});
  return rules.program();
}

CounterProgram memoryless_program(const Instance& instance) {
  const Condition low{{{kSmallCount, 1}, {kLargeCount, -2}}};
  const Condition not_high{{{kSmallCount, 5}, {kLargeCount, -6}}};
  ChoiceRules rules(instance);
  rules.take_small({low, {{{kLargeCount, 1}, {kLargeLeft, -2}}}});
  rules.take_small({low.negated(), not_high, gap_is_half_open().negated()});
  rules.take_small({not_high.negated(), {{{kSmallLeft, 3}, {kSmallCount, -2}}, -1}});
  return rules.program();
}

}  // namespace gridbound
