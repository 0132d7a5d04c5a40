#pragma once

#include <memory>
#include <span>
#include <tuple>
#include <vector>

#include "engine/model/budget.hpp"
#include "engine/policies/tracer.hpp"

namespace gridbound {

// A policy's answers, with its memory told as a state and counters. Faults are UnreadableErrors.
class Answers {
 public:
  using Index = CounterProgram::Index;
  struct Leaf {
    std::vector<Condition> path;
    CounterProgram::Option option;
    auto owned() const { return std::tie(path, option); }
    friend bool operator==(const Leaf& a, const Leaf& b) = default;
  };
  // Thrown when a part of the memory turns out to count. The states so far are void.
  struct FoundCounter {};

  virtual ~Answers() = default;

  // Forgets all states, and makes the first.
  virtual void restart() = 0;
  // One for each way that its comparisons can go. A count at its cap stands for that many or more.
  virtual std::vector<Leaf> leaves(Index state, const Configuration& left, Size bin) = 0;
  virtual Memory memory(Index state, std::span<const std::int64_t> counters,
                        const Configuration& counts) const = 0;

  virtual Index states() const = 0;
  virtual std::size_t counters() const { return 0; }
  // Where the policy gave its last answer, if that is known.
  virtual std::string place() const { return ""; }
};

// By asking with plain numbers. Each memory is a state, and no comparison is seen.
std::unique_ptr<Answers> asked_answers(std::shared_ptr<const Policy> policy, const Instance& instance);

// By tracing. An entry of the memory is a counter once it has taken more than `most_values` values.
std::unique_ptr<Answers> traced_answers(std::shared_ptr<TracedPolicy> policy, Tracer& tracer,
                                        const Instance& instance, std::size_t most_values,
                                        const Budget& budget);

}  // namespace gridbound
