#pragma once

#include "engine/game/round.hpp"

namespace gridbound {

// The one owner of what a search has proven. Each end of the solution's interval is trivial, or comes with
// the strategy that proves it, so the solution is true whenever the search stops.
class Bounds {
 public:
  Bounds(const Instance& instance, const SolveOptions& options, Solution& solution, Budget& budget)
      : instance_(instance), options_(options), solution_(solution), memory_(budget) {}

  Ratio lower() const { return solution_.proven.lower; }
  Ratio upper() const { return solution_.proven.upper; }
  bool closed() const { return lower() == upper(); }
  Strategies proofs() const { return {solution_.algorithm, solution_.adversary}; }

  // Each keeps the strategy if it proves at least as much as the one before.
  void offer(const std::shared_ptr<const AdversaryStrategy>& adversary);
  void offer(const std::shared_ptr<const PolicyGraph>& algorithm, Ratio worst_case);
  // For an algorithm that holds q·(ALG − d) − p·OPT to the weight.
  void offer(const std::shared_ptr<const PolicyGraph>& algorithm, Ratio trial, Wide weight);

 private:
  void narrow(Interval interval);

  const Instance& instance_;
  const SolveOptions& options_;
  Solution& solution_;
  Reservation memory_;
};

}  // namespace gridbound
