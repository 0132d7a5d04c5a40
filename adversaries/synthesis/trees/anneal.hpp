#pragma once

#include "adversaries/synthesis/trees/estimate.hpp"

namespace gridbound {

struct RankedSketch {
  Sketch sketch;
  double estimate = 0;
};

// One chain of simulated annealing over sketches. Its dice alone decide what it finds.
class Annealer {
 public:
  Annealer(const HuntSpace& space, const std::mt19937_64& random, const Budget& budget)
      : space_(space), random_(random), budget_(budget), estimator_(budget) {}

  // Cools from a random temperature to nearly none, and returns where it ends.
  RankedSketch anneal(const Sketch& start, int steps);
  // The sketch with the simplest amounts that loses nothing against finer ones.
  RankedSketch snap(RankedSketch found);

  std::uint64_t candidates() const { return candidates_; }

 private:
  double estimate(const Sketch& sketch, double wanted = 0);
  std::vector<double*> free_amounts(Sketch& sketch) const;
  void prune(RankedSketch& found);
  void polish(RankedSketch& found);

  const HuntSpace& space_;
  std::mt19937_64 random_;
  const Budget& budget_;
  Estimator estimator_;
  std::uint64_t candidates_ = 0;
};

}  // namespace gridbound
