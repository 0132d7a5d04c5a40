#pragma once

#include <algorithm>

#include "engine/model/types.hpp"

namespace gridbound {

// Chooses the slacks that find the game's weight at one trial ratio. Questions far from that weight cost the
// most, so it steps down from the algorithm's weight.
class Bisection {
 public:
  Bisection() = default;
  // `low` and `high` may be estimates. Weights within `grain` of each other are mostly the same play's.
  Bisection(Wide low, Wide high, Wide first_step, Wide grain)
      : low_(low), high_(high), step_(std::max<Wide>(1, first_step)), grain_(grain) {}

  bool done() const { return low_ >= high_; }

  Wide slack(bool pass_was_good) const {
    if (tight_) return low_;
    const Wide middle = low_ + (high_ - 1 - low_) / 2;
    return pass_was_good && !was_lost_ ? std::max(high_ - step_, middle) : middle;
  }

  void start_at(Wide weight) { high_ = weight; }

  void record(Wide slack, Wide weight) {
    const bool lost = weight > slack;
    (lost ? low_ : high_) = weight;
    was_lost_ = was_lost_ || lost;
    step_ = std::min(2 * step_, high_ - low_ + 1);
    // An adversary that gains well more than was asked is often the best, so that is asked next.
    const bool leapt = lost && weight - slack > (high_ - slack) / 8;
    tight_ = leapt || (!tight_ && high_ - low_ <= std::max({grain_, low_ / 1000, -high_ / 1000}));
  }

 private:
  Wide low_ = 0;
  Wide high_ = 0;
  Wide step_ = 1;
  Wide grain_ = 1;
  bool was_lost_ = false;
  bool tight_ = false;
};

}  // namespace gridbound
