#include "engine/ratio/reading.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <random>

#include "engine/policies/contract.hpp"
#include "engine/policies/player.hpp"
#include "engine/ratio/rule_list.hpp"
#include "engine/ratio/unfolding.hpp"

namespace gridbound {
namespace {

// Compares a program with the policy that it was read from, on one instance.
class ProgramTest {
 public:
  ProgramTest(const Answers& answers, const CounterProgram& program, const Policy& policy,
              const Instance& instance, Budget& budget)
      : answers_(answers),
        policy_(policy),
        instance_(instance),
        caps_(caps_of(instance)),
        played_(instance, std::make_shared<CounterProgram>(program)),
        budget_(budget) {}

  void run(const AnswerTable& table) {
    if (policy_.start() != memory_of(played_.start()))
      throw UnreadableError("its first memory depends on the counts");
    for (const auto& [key, by_range] : table.leaves) {
      for (std::size_t range = 0; range < by_range.size(); ++range) {
        const Size bin = table.ranges[range].lo;
        for (int sample = 0; sample < kSamples && !by_range[range].empty(); ++sample)
          compare(point_in(key, sample), bin);
        for (const Answers::Leaf& leaf : by_range[range]) {
          for (std::size_t at = 0; at < leaf.path.size(); ++at)
            compare_around(key, std::span(leaf.path).first(at + 1), bin);
        }
      }
    }
  }

 private:
  static constexpr int kSamples = 5;
  static constexpr int kTriesForABorder = 20;

  struct Point {
    Memory memory;  // the program's
    Configuration left;
  };

  Memory memory_of(const Memory& own) const {
    return answers_.memory(static_cast<Answers::Index>(own[0]), {own.data() + 1, own.size() - 1},
                           instance_.counts());
  }

  // The first sample has all items left, and the second few.
  Point point_in(const AnswerTable::Key& key, int sample) {
    Point point{played_.start(), key.second};
    point.memory[0] = key.first;
    const std::size_t entries = memory_of(point.memory).size();
    for (std::size_t at = 1; at < point.memory.size() && at <= entries && sample > 0; ++at)
      point.memory[at] =
          static_cast<std::int64_t>(random_() % (sample == 1 ? 4 : item_count(instance_.counts()) / 8 + 1));
    for (std::size_t kind = 0; kind < caps_.size(); ++kind) {
      const Count spare = point.left[kind] == caps_[kind] ? instance_.counts()[kind] - caps_[kind] : 0;
      if (spare > 0)
        point.left[kind] +=
            sample == 0 ? spare
                        : static_cast<Count>(random_() % (sample == 1 ? std::min(spare, 8) : spare) + 1);
    }
    return point;
  }

  // On both sides of the path's last comparison, where the earlier ones hold.
  void compare_around(const AnswerTable::Key& key, std::span<const Condition> path, Size bin) {
    const std::size_t kinds = caps_.size();
    for (int tries = 0; tries < kTriesForABorder; ++tries) {
      Point point = point_in(key, kSamples);
      const auto [variable, factor] =
          *std::next(path.back().factors.begin(), static_cast<long>(random_() % path.back().factors.size()));
      if (variable < 2 * kinds && (variable >= kinds || key.second[variable] < caps_[variable])) continue;
      const Wide middle = (variable < kinds ? point.left[variable] : point.memory[1 + variable - 2 * kinds]) -
                          played_.value(path.back(), point.memory, point.left) / factor;
      const Wide least = variable < kinds ? caps_[variable] : -CounterProgram::kMaxAmount;
      const Wide most = variable < kinds ? instance_.counts()[variable] : CounterProgram::kMaxAmount;
      bool reached = false;
      for (Wide value = std::max(least, middle - 1); value <= std::min(most, middle + 1); ++value) {
        if (variable < kinds) {
          point.left[variable] = static_cast<Count>(value);
        } else {
          point.memory[1 + variable - 2 * kinds] = static_cast<std::int64_t>(value);
        }
        reached = std::ranges::all_of(path.first(path.size() - 1), [&](const Condition& earlier) {
          return played_.value(earlier, point.memory, point.left) >= 0;
        });
        if (reached) compare(point, bin);
      }
      if (reached) return;
    }
  }

  void compare(Point point, Size bin) const {
    budget_.check();
    const Memory before = memory_of(point.memory);
    Memory memory = before;
    const Packing packing = policy_.pack(memory, point.left, bin);
    if (played_.pack(point.memory, point.left, bin) == packing && memory_of(point.memory) == memory) return;
    throw UnreadableError(fmt::format("with {{{}}} of {{{}}} left and the memory {{{}}}, it does not follow "
                                      "the rules that were read from it",
                                      fmt::join(point.left, ", "), fmt::join(instance_.counts(), ", "),
                                      fmt::join(before, ", ")),
                          bin);
  }

  const Answers& answers_;
  const Policy& policy_;
  const Instance& instance_;
  Configuration caps_;
  ProgramPolicy played_;
  Budget& budget_;
  std::mt19937_64 random_{1};
};

// Whether it has counters, and compares them only with each other. They may then take few values.
bool only_takes_turns(const CounterProgram& program) {
  const auto is_on_items = [&](const Condition& condition) {
    const std::size_t variable = condition.factors.begin()->first;
    return variable < program.counter_variable(0) &&
           (variable >= program.kinds || condition.factors.size() > 1);
  };
  return !program.counters.empty() &&
         std::ranges::none_of(program.rules, [&](const CounterProgram::Rule& rule) {
           return std::ranges::any_of(rule.when, is_on_items);
         });
}

class ProgramReader {
 public:
  using Make = std::function<std::unique_ptr<Policy>(const Instance&)>;

  ProgramReader(const Instance& instance, const Make& make, ReadingOptions options, Budget& budget)
      : instance_(instance),
        make_(make),
        options_(std::move(options)),
        budget_(budget),
        full_(caps_of(instance)) {
    for (std::size_t kind = 0; kind < full_.size(); ++kind) {
      if (instance.counts()[kind] == 0 && !options_.any_proportion) full_[kind] = 0;
      if (options_.names.size() == kind) options_.names.push_back(std::to_string(instance.sizes()[kind]));
    }
  }

  CounterProgram read() {
    const Instance first = scaled(1'000);
    const std::shared_ptr<const Policy> own = make_(first);
    policy_ = own->keeps_contract() ? own : under_contract(own, first);
    ranges_ = uniform_ranges(with_plenty(instance_), *policy_);
    std::optional<UnreadableError> fault;
    const auto attempt = [&](const auto& way) -> std::optional<CounterProgram> {
      try {
        return way();
      } catch (const UnreadableError& error) {
        if (!fault) fault = error;
        return std::nullopt;
      }
    };
    std::optional<CounterProgram> program = attempt([&] { return traced(kFewValues); });
    if (program && !only_takes_turns(*program)) return std::move(*program);
    if (auto finite = attempt([&] { return read_from(*asked_answers(policy_, instance_), nullptr); }))
      return std::move(*finite);
    if (!program && has_counters_) program = attempt([&] { return traced(kManyValues); });
    if (!program) throw UnreadableError(fault.value());
    return std::move(*program);
  }

 private:
  // An entry of the memory with more values is taken for a counter; if it does not behave as one, with more
  // than the second number.
  static constexpr std::size_t kFewValues = 6;
  static constexpr std::size_t kManyValues = 60;

  // An instance of about so many items that has at least the caps.
  Instance scaled(Count items) {
    Configuration counts = lowest_terms(instance_.counts());
    Wide scale = items / item_count(counts) + 1;
    for (std::size_t kind = 0; kind < counts.size(); ++kind) {
      if (counts[kind] > 0) scale = std::max<Wide>(scale, (full_[kind] + counts[kind] - 1) / counts[kind]);
    }
    if (item_count(counts) > kMaxItems / 2) scale = 1;
    for (std::size_t kind = 0; kind < counts.size(); ++kind) {
      counts[kind] = static_cast<Count>(std::min<Wide>(counts[kind] * scale, kMaxItems));
      if (options_.any_proportion && full_[kind] > 0)
        counts[kind] = full_[kind] + static_cast<Count>(random_() % (items / counts.size() + 1));
    }
    return instance_.with_counts(counts);
  }

  std::optional<CounterProgram> traced(std::size_t most_values) {
    Tracer tracer(instance_, options_.any_proportion, options_.names);
    const std::shared_ptr<TracedPolicy> functions = policy_->traced(tracer);
    if (!functions) return std::nullopt;
    const std::unique_ptr<Answers> answers =
        traced_answers(functions, tracer, instance_, most_values, budget_);
    try {
      return read_from(*answers, &tracer);
    } catch (const UnreadableError&) {
      has_counters_ = answers->counters() > 0;
      throw;
    }
  }

  CounterProgram read_from(Answers& answers, const Tracer* tracer) {
    Reservation memory(budget_);
    const AnswerTable table = table_of(answers, instance_, full_, ranges_, memory, budget_);
    CounterProgram program{instance_.kinds(), rules_of(table, instance_, budget_), {}, answers.states()};
    for (std::size_t at = 0; at < answers.counters(); ++at)
      program.counters.push_back(fmt::format("memory{}", at + 1));
    for (const Count items : {0, 100, 20'000, 400'000}) {
      if (!options_.tested) break;
      const Instance other = scaled(items);
      try {
        ProgramTest(answers, program, *make_(other), other, budget_).run(table);
      } catch (const UnreadableError& error) {
        if (tracer == nullptr) throw;
        throw UnreadableError(fmt::format("{}: {}. Compare whole numbers, and look nothing up by a count",
                                          answers.place(), error.what()),
                              error.bin());
      }
    }
    keep_compared_counters(program);
    // Asking shows nothing of other proportions.
    if (!options_.any_proportion &&
        (full_ != caps_of(instance_) || (tracer != nullptr ? tracer->used_proportions() : options_.tested)))
      program.proportions = lowest_terms(instance_.counts());
    return program;
  }

  const Instance& instance_;
  const Make& make_;
  ReadingOptions options_;
  Budget& budget_;
  Configuration full_;
  std::shared_ptr<const Policy> policy_;
  std::vector<BinRange> ranges_;
  bool has_counters_ = false;
  std::mt19937 random_{1};
};

}  // namespace

CounterProgram program_of(const Instance& instance,
                          const std::function<std::unique_ptr<Policy>(const Instance&)>& make,
                          const ReadingOptions& options, Budget& budget) {
  const Watch watch(budget);
  if (const std::shared_ptr<const CounterProgram> own = make(instance)->program()) return *own;
  return ProgramReader(instance, make, options, budget).read();
}

}  // namespace gridbound
