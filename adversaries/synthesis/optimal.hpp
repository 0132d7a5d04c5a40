#pragma once

#include <functional>
#include <memory>

#include "adversaries/tree/prove.hpp"
#include "engine/ratio/ratio.hpp"

namespace gridbound {

// An adversary and an algorithm for the same items, with what is proven of each.
struct MatchingPair {
  struct Below {
    BatchTree tree;
    ScaledTree scaled;
    TreeProof proof;
  };
  struct Above {
    std::shared_ptr<const Machine> machine;  // of a strategy
    RatioProof proof;
  };

  Rational lower = 1;
  Rational upper;
  // Each is missing only after a very early stop.
  std::optional<Below> below;
  std::optional<Above> above;
  std::uint64_t rounds = 0;
  // The ends are within 2·10⁻⁷, and the best amounts for the tree seem to be irrational, so the search has
  // ended.
  bool nearly_tight = false;

  bool tight() const { return lower == upper; }
};

struct OptimalOptions {
  std::uint64_t seed = 1;
  std::optional<std::uint64_t> rounds;  // else until the bounds meet or stop moving
  Rational enough = 1;                  // it also ends once a strategy is this good
  // From an earlier search. Both are proven again.
  std::optional<BatchTree> tree;
  std::optional<PhasedStrategy> strategy;
  std::uint64_t rounds_before = 0;
  std::function<void(const MatchingPair&)> on_round;
  bool with_constant = true;  // else a strategy's proof has only its upper end, and no certificate
  // Whether a strategy may compare sums of counts. Its machine then may have a program and no phased
  // strategy.
  bool comparisons = false;
  std::optional<CounterProgram> program = {};  // from an earlier search, in the place of `strategy`
};

// Searches trees from below and strategies from above, for the instance's counts as proportions; all must be
// positive. `pair` holds only what is proven, at every moment. The seed decides the result, whatever the
// threads. Throws Stopped at the end of the budget.
void find_matching_pair(const Instance& instance, Yardstick yardstick, const OptimalOptions& options,
                        Budget& budget, MatchingPair& pair);

}  // namespace gridbound
