#pragma once

#include <deque>
#include <vector>

#include "adversaries/synthesis/draft.hpp"
#include "engine/lp/simplex.hpp"
#include "engine/ratio/chain_program.hpp"

namespace gridbound {

// Lowers a draft's ratio by moving its shares and thresholds, in floating point. The ratio is the largest of
// the chains' values. Each bad family found gives a plane near which that value lies, and a step goes to the
// best point under all the planes, within a trusted distance.
class Tuner {
 public:
  Tuner(const DraftSpace& space, Draft draft, Budget& budget);

  double ratio() const { return ratio_; }
  Draft draft() const;
  const Machine& machine() const { return machine_; }
  // The worst families of the present draft.
  std::vector<ChainOptimum<double>> worst_families();

  // Ends early at `goal`.
  void descend(int steps, double goal);
  // Makes every number a fraction, as simple as it can be while the ratio stays at most `allowed`.
  void simplify(double allowed);

 private:
  using Point = std::vector<double>;  // the shares, then the thresholds
  struct Plane {
    Point at;
    double value;
    std::vector<std::pair<std::size_t, double>> slopes;
  };
  // The shares of one choice, or one threshold.
  struct Group {
    std::size_t first;
    std::size_t size;
    bool fixed = false;
  };

  Tuning<double> tuning_at(const Point& point) const;
  double note(const Point& point, const Tuning<double>& tuning, const ChainOptimum<double>& family,
              double least);
  // Returns early with some value above `enough`.
  double evaluate(const Point& point, double enough);
  std::pair<Point, double> best_step(double radius);
  Point rounded(const Group& group, double tolerance) const;

  const DraftSpace& space_;
  Draft draft_;
  Budget& budget_;
  Machine machine_;
  std::vector<Group> groups_;
  Point point_;
  double ratio_ = 0;
  std::deque<StepSet> chains_;  // the latest that were bad, first
  std::deque<Plane> planes_;
  Simplex simplex_;
};

}  // namespace gridbound
