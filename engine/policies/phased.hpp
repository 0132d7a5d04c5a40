#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "engine/policies/counter_program.hpp"

namespace gridbound {

// A set of item sizes, with a bit for each.
using SizeSet = std::uint32_t;

SizeSet sizes_in(const Configuration& items);

// Phases of mixes, as a strategy file of version 1 states them. docs/strategies.md has the meaning.
struct PhasedStrategy {
  static constexpr std::size_t kMaxSizes = 12;
  static constexpr std::size_t kMaxPhases = 12;
  static constexpr std::int64_t kMaxTerm = 1'000'000'000;  // of a share or an amount

  struct Option {
    std::int64_t share;
    Packing packing;       // topped up largest first
    bool counted = false;  // its bins go into the last counter
  };
  // It applies while one item of each size in its packings is left, and none of those in `gone`.
  struct Rule {
    BinRange bins;
    SizeSet gone;
    std::vector<Option> options;
  };
  // There is a counter for the items packed of each size, and a last one for the counted bins.
  struct Threshold {
    std::size_t counter;
    Ratio amount;  // per unit of scale
  };
  struct Phase {
    std::vector<Threshold> from;  // the strategy is in the last phase that has reached one of its own
    std::vector<Rule> rules;      // the first that applies; without one, largest first
  };

  Ratio items_per_scale;
  std::vector<Phase> phases;

  // The index of the rule for this bin.
  std::optional<std::size_t> rule_for(std::size_t phase, SizeSet left, Size bin) const;
  // Where a rule's range starts or ends.
  std::vector<Size> cuts() const;
  // The count at which a threshold is reached on this instance.
  Wide count_for(const Threshold& threshold, const Instance& instance) const;
};

// Plays a strategy. A mix serves the packing that is furthest behind its share, and the first of those.
class PhasedPolicy final : public Policy {
 public:
  PhasedPolicy(Instance instance, PhasedStrategy strategy);

  Memory start() const override;
  Packing pack(Memory& memory, const Configuration& left, Size bin) const override;
  bool by_class() const override { return true; }
  bool keeps_contract() const override { return true; }
  std::vector<Size> extra_cuts() const override { return strategy_.cuts(); }
  void forget(Memory& memory, const Configuration& left) const override;
  std::shared_ptr<const CounterProgram> program() const override;

 private:
  std::size_t option_due(const Memory& memory, std::size_t rule) const;

  enum Word { kPhase, kCounted, kArrears };

  Instance instance_;
  PhasedStrategy strategy_;
  std::vector<std::vector<std::size_t>> arrears_;  // by phase and rule: where the memory has those of its mix
  std::size_t words_ = kArrears;
};

// The rule in a program, where it also needs these conditions. It counts nothing.
CounterProgram::Rule program_rule(const PhasedStrategy::Rule& rule, std::size_t kinds,
                                  std::vector<Condition> when);

// The same policy as a program. Its conditions have the thresholds in their order.
CounterProgram program_of(const PhasedStrategy& strategy, const Instance& instance);

// 2-Phase-Packer as phases, with the instance's counts as one unit of scale.
PhasedStrategy two_phase_strategy(const Instance& instance);

}  // namespace gridbound
