#pragma once

#include "adversaries/synthesis/simplify.hpp"
#include "adversaries/synthesis/trees/amounts.hpp"

namespace gridbound {

// Whether the first is better, or as good and smaller.
bool outranks(const RankedOutline& a, const RankedOutline& b);

// A search over the shapes of trees for fixed sizes. Each shape gets its best amounts before it is judged, so
// a new opening with its two endings counts at once; annealing would have to find all of their amounts by
// chance.
class Grafter {
 public:
  Grafter(const Outline& items, const HuntSpace& space, std::mt19937_64& random, const Budget& budget)
      : space_(space), menu_(items, space), setter_(space, menu_, budget), random_(random) {}

  RankedOutline tuned(const Outline& outline) { return setter_.tuned(outline, 0); }
  // The best that it meets within so much of the setter's work.
  RankedOutline search(RankedOutline start, std::uint64_t work);
  // The best of the trees that the game at a small scale suggests, and of one with a single path.
  RankedOutline read_off(const Outline& items, Budget& budget);
  // With the fewest paths and the simplest amounts that lose at most `loss`.
  RankedOutline finished(RankedOutline found, double loss);
  // For a hunt: finished and proven, with whole amounts.
  std::optional<ProvenTree> proven_tree(const RankedOutline& found, Budget& budget);

  std::uint64_t candidates() const { return candidates_; }

 private:
  void change(Outline& outline);
  Branch random_ending(const Outline& outline);
  double random_amount(const Outline& outline, Affine bin);
  RankedOutline pruned(RankedOutline found, double least);

  const HuntSpace& space_;
  BinMenu menu_;
  AmountSetter setter_;
  std::mt19937_64& random_;
  std::uint64_t candidates_ = 0;
};

}  // namespace gridbound
