#pragma once

#include "adversaries/synthesis/estimate.hpp"

namespace gridbound {

struct RankedSketch {
  Sketch sketch;
  double estimate = 0;
};

// One chain of simulated annealing over sketches. Its seeds alone decide what it finds.
class Annealer {
 public:
  Annealer(const HuntSpace& space, std::seed_seq& seeds, const Budget& budget)
      : space_(space), random_(seeds), budget_(budget), estimator_(budget) {}

  // Cools from a random temperature to nearly none, and returns where it ends.
  RankedSketch anneal(const Sketch& start, int steps);
  // The sketch with the simplest amounts that loses nothing against finer ones.
  RankedSketch snap(RankedSketch found);

  std::uint64_t candidates() const { return candidates_; }

 private:
  double unit() { return (static_cast<double>(random_() >> 11U) + 1) * 0x1p-53; }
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
