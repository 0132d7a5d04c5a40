#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <span>
#include <string>
#include <tuple>
#include <vector>

#include "engine/policies/policy.hpp"

namespace gridbound {

// constant + Σ factor·variable ≥ 0. With k sizes, the variables are the k numbers of items left, the
// instance's k counts, and then the program's counters.
struct Condition {
  std::map<std::size_t, std::int64_t> factors;  // none is 0
  std::int64_t constant = 0;

  static Condition at_least(std::size_t variable, std::int64_t amount) { return {{{variable, 1}}, -amount}; }
  // Variables are whole, so this is a condition too.
  Condition negated() const;
  // With no common divisor in its factors.
  Condition reduced() const;

  auto owned() const { return std::tie(factors); }
  friend auto operator<=>(const Condition& a, const Condition& b) = default;
};

// A policy for instances of every scale: a list of rules, of which the first that applies packs the bin.
// Without one, the bin is packed largest first. A bin in which nothing fits changes nothing.
struct CounterProgram {
  using Index = std::uint32_t;
  static constexpr std::size_t kMaxSizes = 12;
  static constexpr std::size_t kMaxStates = 1'000;
  static constexpr std::size_t kMaxCounters = 32;
  // Of a condition's factors and constant, a share and a change. It keeps counters within 64 bits.
  static constexpr std::int64_t kMaxFactor = 1'000'000'000'000'000'000;
  static constexpr std::int64_t kMaxAmount = 1'000'000'000;

  struct Change {
    Index counter;
    std::int64_t amount;
    bool sets = false;  // else it adds
    friend bool operator==(const Change& a, const Change& b) = default;
  };
  struct Option {
    Packing packing;  // cut to the items left, and topped up largest first
    std::vector<Change> changes = {};
    Index next = 0;  // state
    std::int64_t share = 1;
    auto owned() const { return std::tie(packing, changes); }
    friend bool operator==(const Option& a, const Option& b) = default;
  };
  // With several options, each has a further counter, its arrears. The rule takes the first option whose
  // arrears and share have the greatest sum, adds each share to its arrears, and takes all shares off the
  // chosen one's.
  struct Rule {
    Index state;
    BinRange bins;
    std::vector<Condition> when;
    std::vector<Option> options;

    std::int64_t total_share() const;
    // The option whose turn it is. The list starts with its arrears, which are brought up to date.
    std::size_t choose(std::span<std::int64_t> arrears) const;
    friend bool operator==(const Rule& a, const Rule& b) = default;
  };

  std::size_t kinds = 0;
  std::vector<Rule> rules = {};
  std::vector<std::string> counters = {};  // their names; each starts at 0
  Index states = 1;                        // it starts in state 0; with more, no rule has several options
  // If it is only for the multiples of these counts.
  std::optional<Configuration> proportions = {};

  std::size_t count_variable(std::size_t kind) const { return kinds + kind; }
  std::size_t counter_variable(std::size_t counter) const { return 2 * kinds + counter; }
  // Where a rule's range starts or ends.
  std::vector<Size> cuts() const;
  // By rule, the counter of its first option's arrears; they follow the named ones. Last is the number of
  // all.
  std::vector<Index> first_arrears() const;
};

// How many of each size fit a bin of size M.
Configuration caps_of(const Instance& instance);
// The instance with plenty of every size that fits a bin.
Instance with_plenty(const Instance& instance);
Configuration lowest_terms(Configuration counts);

// What an option packs.
Packing cut_and_topped_up(const Instance& instance, const Configuration& left, Size bin, Packing packing);

// Plays a program. Its memory is the state, and then the counters.
class ProgramPolicy final : public Policy {
 public:
  // Throws InputError if the program is for other proportions.
  ProgramPolicy(Instance instance, std::shared_ptr<const CounterProgram> program);

  Memory start() const override { return Memory(1 + arrears_.back()); }
  Packing pack(Memory& memory, const Configuration& left, Size bin) const override;
  bool by_class() const override { return true; }
  bool keeps_contract() const override { return true; }
  std::vector<Size> extra_cuts() const override { return program_->cuts(); }
  void forget(Memory& memory, const Configuration& left) const override;
  std::shared_ptr<const CounterProgram> program() const override { return program_; }

  Wide value(const Condition& condition, const Memory& memory, const Configuration& left) const;

 private:
  Instance instance_;
  std::shared_ptr<const CounterProgram> program_;
  std::vector<CounterProgram::Index> arrears_;
  std::vector<std::vector<CounterProgram::Index>> rules_of_;  // by state
};

}  // namespace gridbound
