#pragma once

#include <functional>
#include <memory>
#include <vector>

#include "engine/model/budget.hpp"
#include "engine/policies/policy.hpp"

namespace gridbound {

// A policy with finitely many memories, at every scale. A count is capped at what fits a bin of size M, and
// the cap stands for that many or more.
struct Automaton {
  static constexpr std::size_t kMaxNodes = 20'000;
  static constexpr std::size_t kMaxMemories = 1'000;

  struct Answer {
    BinRange bins;
    Packing packing;  // all zero where nothing fits
    std::uint32_t memory;
    std::vector<NodeId> targets;  // one for each set of capped counts that may be left
  };
  struct Node {
    Configuration left;
    std::uint32_t memory;  // 0 at the start, and once nothing is left
    std::vector<Answer> answers;
  };

  Configuration caps;
  std::vector<Node> nodes;
  std::vector<NodeId> starts;
  std::vector<Memory> memories;
};

// The policy's memory grows with the instance, or it looks at more than the capped counts.
class NotFiniteError : public InputError {
 public:
  using InputError::InputError;
};

// The instance's counts are proportions; with `any_proportion`, the automaton may start with any items. A
// user's policy is `tested`: asked again on other instances and with other counts above the caps. That is a
// sample, not a proof.
Automaton automaton_of(const Instance& instance,
                       const std::function<std::unique_ptr<Policy>(const Instance&)>& make,
                       bool any_proportion, bool tested, Budget& budget);

// How many of each size fit a bin of size M.
Configuration caps_of(const Instance& instance);
// The instance with plenty of every size that fits a bin.
Instance with_plenty(const Instance& instance);

}  // namespace gridbound
