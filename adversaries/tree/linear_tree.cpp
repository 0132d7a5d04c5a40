#include "adversaries/tree/linear_tree.hpp"

#include <algorithm>

namespace gridbound {

LinearTree::LinearTree(BatchTree tree, const Factors& factors, std::optional<Size> size)
    : shape_(shape_of(std::move(tree), factors, size)), factors_(shape_.nodes().size()) {
  for (std::size_t path = 0; path < factors.size(); ++path) {
    auto node = shape_.paths()[path].begin();
    for (const Amounts& each : factors[path]) {
      if (each != Amounts{}) factors_[*node++] = each;
    }
  }
}

// Just inside the range, two amounts are equal only if their factors are.
ScaledTree LinearTree::shape_of(BatchTree tree, const Factors& factors, std::optional<Size> size) {
  for (std::size_t path = 0; path < factors.size(); ++path) {
    for (const auto& [small, large] : factors[path]) {
      if (small >= 0 && large >= 0) continue;
      const std::optional<Proportion> zero = Proportion::of({abs(large), abs(small)});
      if (!zero)
        throw TreeError(TreeError::Part::kPaths, path,
                        "an amount turns negative at a proportion with too many items");
      if (small < 0) from_ = std::max(from_, *zero);
      if (large < 0) to_ = std::min(to_, *zero);
      if (from_ >= to_)
        throw TreeError(TreeError::Part::kPaths, path,
                        "there is no range of ℓ/s in which no amount is negative");
    }
  }
  const Amounts inside = just_beside(from_, to_);
  tree.items.at(0).amount = inside.small;
  tree.items.at(1).amount = inside.large;
  for (std::size_t path = 0; path < factors.size(); ++path) {
    for (std::size_t at = 0; at < factors[path].size(); ++at)
      tree.paths[path][at].amount = dot(factors[path][at], inside);
  }
  ScaledTree shape(tree, size);
  if (shape.items().front().amount != inside.small)
    throw TreeError(TreeError::Part::kItems, 0, "s must count the smaller size, and l the larger");
  return shape;
}

ScaledTree LinearTree::at(const Amounts& counts) const {
  std::vector<Rational> batches;
  batches.reserve(factors_.size());
  for (const Amounts& each : factors_) batches.push_back(dot(each, counts));
  return shape_.with_amounts({counts.small, counts.large}, batches);
}

}  // namespace gridbound
