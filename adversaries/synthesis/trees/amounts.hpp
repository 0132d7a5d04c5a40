#pragma once

#include "adversaries/synthesis/trees/estimate.hpp"

namespace gridbound {

struct RankedOutline {
  Outline outline;
  double estimate = 0;
};

// Sets a tree's amounts by linear programs. The algorithm's best reply gives dual variables, one set for each
// case. They bound its cost for any amounts, linearly; so a second program finds the amounts and OPT's
// packings for which they prove the most. The ratio never falls in such a step, and the steps end where the
// binding cases are equal.
class AmountSetter {
 public:
  // With `keep_amounts` in the space, the items' amounts stay.
  AmountSetter(const HuntSpace& space, const BinMenu& menu, const Budget& budget)
      : space_(space), menu_(menu), budget_(budget), estimator_(budget) {}

  // For a tree whose amounts and costs are guesses. It gives up once the ratio looks far below `wanted`.
  RankedOutline tuned(Outline outline, double wanted);
  // For one whose costs are true.
  double estimate(Outline& outline, double blend = 0);
  // With the simplest fractions that lose at most `loss`.
  RankedOutline rounded(RankedOutline found, double loss);

  std::uint64_t work() const { return work_ + estimator_.work(); }

 private:
  struct Freedom {
    bool shared = true;       // the batches that several paths share may change
    bool new_batches = true;  // each path may get further ones
    bool items = false;
  };
  class Program;

  bool step(Outline& outline, double ratio, Freedom freedom);
  RankedOutline climb(Outline outline, Freedom freedom);
  RankedOutline with_whole_items(const RankedOutline& found, double least);

  const HuntSpace& space_;
  const BinMenu& menu_;
  const Budget& budget_;
  Estimator estimator_;
  Simplex simplex_;
  std::vector<ReplyCase> cases_;
  std::uint64_t work_ = 0;
};

}  // namespace gridbound
