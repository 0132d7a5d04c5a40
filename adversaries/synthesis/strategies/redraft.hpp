#pragma once

#include <random>

#include "adversaries/synthesis/strategies/draft.hpp"
#include "adversaries/tree/prove.hpp"

namespace gridbound {

// Random changes to a draft, of the kinds that tuning cannot make.
class Redrafter {
 public:
  // The tree is the best known. Without `comparisons`, phases begin at plain thresholds only.
  Redrafter(const DraftSpace& space, const ScaledTree& tree, const TreeProof& proof, bool comparisons,
            std::mt19937_64& random)
      : space_(space), tree_(tree), proof_(proof), comparisons_(comparisons), random_(random) {}

  // One move from the table.
  void change(Draft& draft);
  // One phase with random shares, which answers the tree's shared batches as the best reply does; then a few
  // moves.
  Draft afresh();

 private:
  Draft::Comparison with_level(Draft::Comparison made);
  Draft::Comparison threshold();
  Draft::Comparison class_threshold();
  Draft::Comparison capacity();
  Draft::Comparison two_way_comparison();
  void split(Draft& draft, Draft::Comparison from);
  void shake(Draft::Phase& phase, double noise);
  void follow_best_reply(Draft::Phase& phase) const;

  const DraftSpace& space_;
  const ScaledTree& tree_;
  const TreeProof& proof_;
  bool comparisons_;
  std::mt19937_64& random_;
};

Draft without_phase(Draft draft, std::size_t phase);

}  // namespace gridbound
