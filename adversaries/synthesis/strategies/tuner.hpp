#pragma once

#include <deque>
#include <vector>

#include "adversaries/synthesis/parameters.hpp"
#include "adversaries/synthesis/strategies/draft.hpp"
#include "engine/lp/simplex.hpp"
#include "engine/ratio/chain_program.hpp"

namespace gridbound {

// Lowers a draft's ratio by moving its shares and comparisons, in floating point. The ratio is the largest of
// the chains' values. Each bad family found gives a plane near which that value lies, and a step goes to the
// best point under all the planes, within a trusted distance.
class Tuner {
 public:
  // Without `with_weights`, the comparisons keep their weights.
  Tuner(const DraftSpace& space, Draft draft, bool with_weights, Budget& budget);

  double ratio() const { return ratio_; }
  Draft draft() const;

  // Ends early at `goal`.
  void descend(parameters::Descent descent, double goal);
  // Makes every number a fraction, as simple as it can be while the ratio stays at most `allowed`. One is
  // fixed at a time, and the others descend to `goal` again, which solves for those that make the binding
  // families equal.
  void simplify(double goal, double allowed);
  // Makes every number a fraction at once, for a loss of about 10⁻⁶.
  void round_finely();

 private:
  using Point = std::vector<double>;  // the shares, then each comparison's level and weights
  struct Plane {
    Point at;
    double value;
    std::vector<std::pair<std::size_t, double>> slopes;
  };
  // The shares of one choice, or one other number.
  struct Group {
    enum class Kind { kShares, kLevel, kWeight };
    Kind kind;
    std::size_t first;
    std::size_t size = 1;
    double least = 0;
    bool fixed = false;
  };

  std::size_t level_at(std::size_t gauge) const { return first_level_ + gauge * (1 + space_.weights()); }
  template <class Visit>
  void for_each_weight(const Machine::Move& move, std::size_t gauge, Visit visit) const;
  // Also gives the machine the point's weights.
  Tuning<double> move_to(const Point& point);
  void note(const Point& point, const Tuning<double>& tuning, const StepSet& chain,
            const ChainOptimum<double>& family);
  // Returns early with some value above `enough`.
  double evaluate(const Point& point, double enough);
  std::pair<Point, double> best_step(double radius);
  Point rounded(const Group& group, double tolerance) const;

  const DraftSpace& space_;
  Draft draft_;
  Budget& budget_;
  Machine machine_;
  std::vector<Group> groups_;
  std::size_t first_level_;
  Point point_;
  double ratio_ = 0;
  std::deque<StepSet> chains_;  // the latest that were bad, first
  std::deque<Plane> planes_;
  Simplex simplex_;
};

}  // namespace gridbound
