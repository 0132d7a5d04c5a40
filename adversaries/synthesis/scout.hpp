#pragma once

#include "adversaries/synthesis/archive.hpp"
#include "adversaries/synthesis/item_set.hpp"

namespace gridbound {

// Searches over item sets, and lets the search for a matching pair derive each tree.
class Scout {
 public:
  Scout(const HuntSpace& space, std::uint64_t seed)
      : space_(space), random_(seed), families_(item_families(space)) {}

  // Takes the next set: a family's, then a variant of a good one. Returns its tree, if it gets one. A set on
  // which a strategy is proven to keep to the archive's best ratio is marked as spent.
  std::optional<ProvenTree> visit(Archive& archive, Budget& budget);

 private:
  std::optional<ItemSet> next_set();
  bool looks_weak(const ItemSet& set, const Rational& bar, Budget& budget) const;

  const HuntSpace& space_;
  std::mt19937_64 random_;
  std::vector<ItemSet> families_;
  std::size_t visits_ = 0;
  std::vector<std::pair<Rational, ItemSet>> promising_;  // by descending lower bound
};

}  // namespace gridbound
