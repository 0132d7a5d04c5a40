#include "engine/policies/counter_program.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <numeric>

#include "engine/model/packings.hpp"

namespace gridbound {

Condition Condition::negated() const {
  Condition opposite{factors, -constant - 1};
  for (auto& [variable, factor] : opposite.factors) factor = -factor;
  return opposite;
}

Condition Condition::reduced() const {
  std::int64_t divisor = 0;
  for (const auto& [variable, factor] : factors) divisor = std::gcd(divisor, factor);
  if (divisor <= 1) return *this;
  Condition smaller{factors, constant / divisor - (constant % divisor < 0 ? 1 : 0)};
  for (auto& [variable, factor] : smaller.factors) factor /= divisor;
  return smaller;
}

std::size_t CounterProgram::Rule::choose(std::span<std::int64_t> arrears) const {
  if (options.size() == 1) return 0;
  for (std::size_t at = 0; at < options.size(); ++at) arrears[at] += options[at].share;
  const auto chosen = std::ranges::max_element(arrears.first(options.size()));
  *chosen -= total_share();
  return &*chosen - arrears.data();
}

std::int64_t CounterProgram::Rule::total_share() const {
  std::int64_t total = 0;
  for (const Option& option : options) total += option.share;
  return total;
}

std::vector<Size> CounterProgram::cuts() const {
  std::vector<Size> all;
  for (const Rule& rule : rules) all.insert(all.end(), {rule.bins.lo, rule.bins.hi + 1});
  return all;
}

std::vector<CounterProgram::Index> CounterProgram::first_arrears() const {
  std::vector<Index> first{static_cast<Index>(counters.size())};
  for (const Rule& rule : rules)
    first.push_back(first.back() + static_cast<Index>(rule.options.size() > 1 ? rule.options.size() : 0));
  return first;
}

Configuration caps_of(const Instance& instance) {
  constexpr Size kMostInABin = 10'000;
  if (instance.max_bin() / instance.sizes().front() > kMostInABin)
    throw InputError(fmt::format("a bin holds more than {} items", kMostInABin));
  Configuration caps;
  for (const Size size : instance.sizes()) caps.push_back(static_cast<Count>(instance.max_bin() / size));
  return caps;
}

Instance with_plenty(const Instance& instance) {
  return instance.with_counts(caps_of(instance));
}

Configuration lowest_terms(Configuration counts) {
  const Count divisor = std::accumulate(counts.begin(), counts.end(), Count{0},
                                        [](Count a, Count b) { return std::gcd(a, b); });
  for (Count& count : counts) count /= divisor;
  return counts;
}

Packing cut_and_topped_up(const Instance& instance, const Configuration& left, Size bin, Packing packing) {
  for (std::size_t kind = 0; kind < left.size(); ++kind) packing[kind] = std::min(packing[kind], left[kind]);
  return topped_up(instance, left, bin, std::move(packing));
}

ProgramPolicy::ProgramPolicy(Instance instance, std::shared_ptr<const CounterProgram> program)
    : instance_(std::move(instance)),
      program_(std::move(program)),
      arrears_(program_->first_arrears()),
      rules_of_(program_->states) {
  if (program_->proportions && *program_->proportions != lowest_terms(instance_.counts()))
    throw InputError(fmt::format("its rules are only for counts in the proportions {}",
                                 fmt::join(*program_->proportions, " : ")));
  for (CounterProgram::Index at = 0; at < program_->rules.size(); ++at)
    rules_of_[program_->rules[at].state].push_back(at);
}

Wide ProgramPolicy::value(const Condition& condition, const Memory& memory, const Configuration& left) const {
  const std::size_t kinds = program_->kinds;
  Wide sum = condition.constant;
  for (const auto& [at, factor] : condition.factors) {
    sum += Wide{factor} *
           (at < kinds ? left[at]
                       : (at < 2 * kinds ? instance_.counts()[at - kinds] : memory[1 + at - 2 * kinds]));
  }
  return sum;
}

Packing ProgramPolicy::pack(Memory& memory, const Configuration& left, Size bin) const {
  for (const CounterProgram::Index index : rules_of_[memory[0]]) {
    const CounterProgram::Rule& rule = program_->rules[index];
    const auto holds = [&](const Condition& condition) { return value(condition, memory, left) >= 0; };
    if (bin < rule.bins.lo || bin > rule.bins.hi || !std::ranges::all_of(rule.when, holds)) continue;
    const CounterProgram::Option& option =
        rule.options[rule.choose({memory.data() + 1 + arrears_[index], memory.data() + memory.size()})];
    for (const auto& [counter, amount, sets] : option.changes)
      memory[1 + counter] = amount + (sets ? 0 : memory[1 + counter]);
    memory[0] = option.next;
    return cut_and_topped_up(instance_, left, bin, option.packing);
  }
  return largest_first(instance_, left, bin);
}

// A rule is over once it needs more items than are left. Counters that only such rules read are cleared.
void ProgramPolicy::forget(Memory& memory, const Configuration& left) const {
  if (memory.size() == 1) return;
  const std::size_t first_counter = program_->counter_variable(0);
  const auto is_over = [&](const Condition& condition) {
    return std::ranges::all_of(condition.factors,
                               [&](const auto& term) {
                                 return term.first < first_counter &&
                                        (term.first >= left.size() || term.second > 0);
                               }) &&
           value(condition, memory, left) < 0;
  };
  Memory kept(memory.size());
  kept[0] = memory[0];
  for (std::size_t index = 0; index < program_->rules.size(); ++index) {
    if (std::ranges::any_of(program_->rules[index].when, is_over)) continue;
    for (std::size_t at = arrears_[index]; at < arrears_[index + 1]; ++at) kept[1 + at] = memory[1 + at];
    for (const Condition& condition : program_->rules[index].when) {
      for (auto term = condition.factors.lower_bound(first_counter); term != condition.factors.end(); ++term)
        kept[1 + term->first - first_counter] = memory[1 + term->first - first_counter];
    }
  }
  memory = std::move(kept);
}

}  // namespace gridbound
