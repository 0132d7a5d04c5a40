#include "engine/ratio/answers.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "engine/policies/player.hpp"

namespace gridbound {
namespace {

// Numbers the values that a policy's memory takes.
template <class Value>
class StateTable {
 public:
  Answers::Index id(const Value& value) {
    const auto [entry, fresh] = ids_.try_emplace(value, ids_.size());
    if (fresh) values_.push_back(value);
    if (ids_.size() > CounterProgram::kMaxStates)
      throw UnreadableError(fmt::format("its memory takes more than {} values", CounterProgram::kMaxStates));
    return entry->second;
  }
  const std::vector<Value>& values() const { return values_; }

 private:
  std::map<Value, Answers::Index> ids_;
  std::vector<Value> values_;
};

class AskedAnswers final : public Answers {
 public:
  AskedAnswers(std::shared_ptr<const Policy> policy, Instance instance)
      : policy_(std::move(policy)), instance_(std::move(instance)) {}

  void restart() override {
    states_ = {};
    states_.id(policy_->start());
  }
  std::vector<Leaf> leaves(Index state, const Configuration& left, Size bin) override {
    Memory next = states_.values()[state];
    Packing packing = policy_->pack(next, left, bin);
    require_thrifty(instance_, left, bin, packing);
    return {{{}, {std::move(packing), {}, states_.id(next)}}};
  }
  Memory memory(Index state, std::span<const std::int64_t> /*counters*/,
                const Configuration& /*counts*/) const override {
    return states_.values()[state];
  }
  Index states() const override { return static_cast<Index>(states_.values().size()); }

 private:
  std::shared_ptr<const Policy> policy_;
  Instance instance_;
  StateTable<Memory> states_;
};

// A state gives each entry of the memory a value that depends on the instance's counts alone. An entry that
// counts is that value and a counter, which may be in units of the scale. The counter of an entry that
// is not there is 0.
class TracedAnswers final : public Answers {
 public:
  TracedAnswers(std::shared_ptr<TracedPolicy> policy, Tracer& tracer, const Instance& instance,
                std::size_t most_values, const Budget& budget)
      : policy_(std::move(policy)),
        tracer_(tracer),
        instance_(instance),
        kinds_(instance.kinds()),
        most_values_(most_values),
        budget_(budget) {
    for (std::size_t kind = 0; kind < kinds_; ++kind) {
      left_.push_back(TracedNumber::variable(kind));
      counts_.push_back(TracedNumber::variable(kinds_ + kind));
    }
  }

  void restart() override {
    states_ = {};
    values_.clear();
    // With nothing left, nothing is known of the counts.
    tracer_.begin(Configuration(kinds_), {});
    const Numbers first = policy_->start(counts_);
    if (!tracer_.path().empty())
      throw UnreadableError(policy_->place() + ": start compares the counts; compare them in pack instead");
    state_id(first);
  }

  std::vector<Leaf> leaves(Index state, const Configuration& left, Size bin) override {
    calls_ = 0;
    try {
      return leaves_after({}, state, left, bin);
    } catch (const UnreadableError& error) {
      throw UnreadableError(error.what(), bin);
    }
  }

  Memory memory(Index state, std::span<const std::int64_t> counters,
                const Configuration& counts) const override {
    Memory values;
    for (const TracedNumber& entry : entries(state)) {
      const Ratio value = tracer_.value(entry, [&](std::size_t at) {
        return at < 2 * kinds_ ? counts[at - kinds_] : counters[at - 2 * kinds_];
      });
      if (value.denominator() != 1)
        throw UnreadableError(place() + ": its memory " + tracer_.text(entry) + " may not be whole");
      values.push_back(value.numerator());
    }
    return values;
  }

  Index states() const override { return static_cast<Index>(states_.values().size()); }
  std::size_t counters() const override { return units_.size(); }
  std::string place() const override { return policy_->place(); }

 private:
  using Numbers = TracedPolicy::Numbers;
  enum class Unit { kNone, kOne, kScale };
  static constexpr int kMostCalls = 2'000;  // for one bin

  Unit unit_of(std::size_t entry) const { return entry < units_.size() ? units_[entry] : Unit::kNone; }

  Numbers entries(Index state) const {
    Numbers all = states_.values()[state];
    for (std::size_t at = 0; at < all.size(); ++at) {
      const TracedNumber counter = TracedNumber::variable(2 * kinds_ + at);
      if (unit_of(at) != Unit::kNone)
        all[at] = Tracer::sum(
            all[at], unit_of(at) == Unit::kOne ? counter : Tracer::product(counter, tracer_.scale()));
    }
    return all;
  }

  [[noreturn]] void make_counter(std::size_t entry, Unit unit) {
    if (entry >= CounterProgram::kMaxCounters)
      throw UnreadableError(
          fmt::format("only the first {} entries of its memory may count", CounterProgram::kMaxCounters));
    units_.resize(std::max(units_.size(), entry + 1));
    units_[entry] = unit;
    throw FoundCounter();
  }

  Index state_id(const Numbers& bases) {
    values_.resize(std::max(values_.size(), bases.size()));
    for (std::size_t at = 0; at < bases.size(); ++at) {
      values_[at].insert(bases[at]);
      if (values_[at].size() > most_values_ && unit_of(at) == Unit::kNone) make_counter(at, Unit::kOne);
    }
    return states_.id(bases);
  }

  // In the entry's unit, if it is a whole number of them.
  std::optional<std::int64_t> amount_of(const TracedNumber& number, std::size_t entry) {
    const std::optional<Ratio> plain = number.constant();
    if (!plain && unit_of(entry) == Unit::kOne && values_[entry].size() == 1 && tracer_.times_scale(number))
      make_counter(entry, Unit::kScale);
    const std::optional<std::int64_t> amount =
        unit_of(entry) == Unit::kScale
            ? tracer_.times_scale(number)
            : (plain && plain->denominator() == 1 ? std::optional(plain->numerator()) : std::nullopt);
    return amount && std::abs(*amount) <= CounterProgram::kMaxAmount ? amount : std::nullopt;
  }

  CounterProgram::Option option_of(const TracedPolicy::Answer& answer, Index state, const Numbers& memory) {
    CounterProgram::Option option;
    for (const TracedNumber& count : answer.packing)
      option.packing.push_back(
          static_cast<Count>(std::clamp<std::int64_t>(tracer_.whole_value(count), -1, kMaxItems)));
    const Numbers& before = states_.values()[state];
    Numbers bases;
    for (Index at = 0; at < answer.memory.size(); ++at) {
      const TracedNumber value = tracer_.settled(answer.memory[at]);
      const bool counts = unit_of(at) != Unit::kNone && at < before.size();
      if (tracer_.is_fixed(value) && at >= before.size()) {
        const bool is_amount = unit_of(at) == Unit::kScale || (unit_of(at) == Unit::kOne && value.constant());
        const auto amount = is_amount ? amount_of(value, at) : std::nullopt;
        if (amount.value_or(0) != 0) option.changes.push_back({at, *amount});
        bases.push_back(amount ? TracedNumber() : value);
      } else if (tracer_.is_fixed(value)) {
        const auto amount = counts ? amount_of(Tracer::difference(value, before[at]), at) : std::nullopt;
        if (unit_of(at) != Unit::kNone) option.changes.push_back({at, amount.value_or(0), true});
        bases.push_back(amount ? before[at] : value);
      } else if (const auto amount =
                     counts ? amount_of(Tracer::difference(value, memory[at]), at) : std::nullopt) {
        if (*amount != 0) option.changes.push_back({at, *amount});
        bases.push_back(before[at]);
      } else {
        throw UnreadableError(
            fmt::format("it makes {} of memory{}; a counter can only be set, or changed by a fixed amount",
                        tracer_.text(value), at + 1));
      }
    }
    for (auto at = static_cast<Index>(bases.size()); at < before.size(); ++at) {
      if (unit_of(at) != Unit::kNone) option.changes.push_back({at, 0, true});
    }
    option.next = state_id(bases);
    return option;
  }

  // Those with which the call's first comparisons come out as `answers`. One that decides nothing is left
  // out.
  std::vector<Leaf> leaves_after(const std::vector<bool>& answers, Index state, const Configuration& left,
                                 Size bin) {
    budget_.check();
    if (++calls_ > kMostCalls)
      throw UnreadableError(
          fmt::format("{}: its comparisons can go more than {} ways for one bin", place(), kMostCalls));
    tracer_.begin(left, answers);
    const Numbers memory = entries(state);
    const TracedPolicy::Answer answer = policy_->pack(counts_, memory, left_, bin);
    const std::vector<Condition> path = tracer_.path();
    std::vector<Leaf> found(1);
    try {
      found[0].option = option_of(answer, state, memory);
      require_thrifty(instance_, left, bin, found[0].option.packing);
    } catch (const InputError& error) {
      throw UnreadableError(place() + ": " + error.what());
    }
    for (std::size_t at = path.size(); at-- > answers.size();) {
      std::vector<bool> otherwise = answers;
      otherwise.resize(at, true);
      otherwise.push_back(false);
      std::vector<Leaf> others = leaves_after(otherwise, state, left, bin);
      if (others == found) continue;
      for (Leaf& leaf : found) leaf.path.insert(leaf.path.begin(), path[at]);
      for (Leaf& leaf : others) leaf.path.insert(leaf.path.begin(), path[at].negated());
      found.insert(found.end(), others.begin(), others.end());
    }
    return found;
  }

  std::shared_ptr<TracedPolicy> policy_;
  Tracer& tracer_;
  Instance instance_;
  std::size_t kinds_;
  std::size_t most_values_;
  const Budget& budget_;
  Numbers left_;
  Numbers counts_;
  std::vector<Unit> units_;                     // by entry
  std::vector<std::set<TracedNumber>> values_;  // by entry
  StateTable<Numbers> states_;
  int calls_ = 0;
};

}  // namespace

std::unique_ptr<Answers> asked_answers(std::shared_ptr<const Policy> policy, const Instance& instance) {
  return std::make_unique<AskedAnswers>(std::move(policy), instance);
}

std::unique_ptr<Answers> traced_answers(std::shared_ptr<TracedPolicy> policy, Tracer& tracer,
                                        const Instance& instance, std::size_t most_values,
                                        const Budget& budget) {
  return std::make_unique<TracedAnswers>(std::move(policy), tracer, instance, most_values, budget);
}

}  // namespace gridbound
