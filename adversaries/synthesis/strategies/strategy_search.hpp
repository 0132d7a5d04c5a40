#pragma once

#include "adversaries/synthesis/parameters.hpp"
#include "adversaries/synthesis/strategies/draft.hpp"
#include "adversaries/tree/prove.hpp"

namespace gridbound {

struct RankedDraft {
  Draft draft;
  double estimate;
};

// The search from above for one instance, in floating point.
class StrategySearch {
 public:
  // What it is to match: the best tree known, and what trees of that shape force at best.
  struct Goal {
    const ScaledTree& tree;
    const TreeProof& proof;
    double ratio;
  };

  StrategySearch(const Instance& instance, Yardstick yardstick, bool comparisons, Budget& budget)
      : space_(instance, yardstick, budget), comparisons_(comparisons), budget_(budget) {}

  void start_from(const CounterProgram& program, double ratio);
  void play_round(std::uint64_t seed, std::uint64_t round, const Goal& goal);
  double estimate() const { return best_.estimate; }

  // The best draft, rounded at once. Nothing if its numbers are too long.
  std::optional<Strategy> rough() const;
  // The same with the fewest phases and the simplest numbers that keep its ratio at most `allowed`, which
  // takes far longer. After each change it is tuned towards `goal`.
  std::optional<Strategy> simplest(double goal, double allowed) const;
  // Lets other drafts take the best one's place, in case rounding has spoilt it.
  void distrust(double ratio) { best_.estimate = ratio; }

 private:
  RankedDraft attempt(parameters::DraftRole role, std::uint64_t round, std::mt19937_64& random,
                      const Goal& goal) const;
  Draft simplified(const Draft& draft, double goal, double allowed) const;
  std::optional<Strategy> written(const Draft& draft) const;

  DraftSpace space_;
  bool comparisons_;
  Budget& budget_;
  RankedDraft best_;
  Draft wanderer_;
};

}  // namespace gridbound
