#pragma once

#include "adversaries/tree/batch_tree.hpp"
#include "engine/curve/proportions.hpp"

namespace gridbound {

// A batch tree for s items of one size and ℓ of a larger, whose amounts are sums of multiples of s and ℓ.
class LinearTree {
 public:
  // The factors of each batch, by path.
  using Factors = std::vector<std::vector<Amounts>>;

  // The amounts in `tree` are ignored. Without `size`, the limit as S grows. Throws TreeError.
  LinearTree(BatchTree tree, const Factors& factors, std::optional<Size> size);

  // From one to the other, no amount is negative.
  Proportion from() const { return from_; }
  Proportion to() const { return to_; }
  const ScaledTree& shape() const { return shape_; }
  const Amounts& factors(std::size_t node) const { return factors_[node]; }
  ScaledTree at(const Amounts& counts) const;

 private:
  ScaledTree shape_of(BatchTree tree, const Factors& factors, std::optional<Size> size);

  Proportion from_ = Proportion::least();
  Proportion to_ = Proportion::greatest();
  ScaledTree shape_;
  std::vector<Amounts> factors_;  // by node
};

}  // namespace gridbound
