#pragma once

#include <cstddef>
#include <vector>

#include "engine/model/ratio.hpp"
#include "engine/model/types.hpp"

namespace gridbound {

struct ItemKind {
  Count count;
  Size size;
};

// The items, the smallest and the largest bin, and the additive constant d.
class Instance {
 public:
  // Items come in any order; equal sizes are added up. Throws InputError.
  Instance(std::vector<ItemKind> items, Size max_bin, Cost additive = 0);
  // s items of size S and ℓ of size 2S−1, with M = 4S−3.
  static Instance restricted(Count small, Count large, Size size, Cost additive = 0);

  // The same instance but for one thing. Each throws InputError.
  Instance with_counts(const Configuration& counts) const;
  Instance with_additive(Cost additive) const;
  Instance with_min_bin(Size min_bin) const;

  const std::vector<Size>& sizes() const { return sizes_; }  // ascending
  const Configuration& counts() const { return counts_; }
  std::size_t kinds() const { return sizes_.size(); }
  Size max_bin() const { return max_bin_; }
  Size min_bin() const { return min_bin_; }
  // The smallest bin that can come and can hold an item.
  Size first_bin() const;
  // Whether the least size rules out a bin that could hold an item.
  bool min_bin_binds() const { return first_bin() > with_min_bin(1).first_bin(); }
  Cost additive() const { return additive_; }

  Cost volume(const Configuration& items) const;
  // Whether any of `items` fits in `space`.
  bool fits(const Configuration& items, Size space) const;
  // (ALG − d) / OPT
  Ratio ratio(Cost alg, Cost opt) const { return {alg - additive_, opt}; }

  // The sizes are S ≥ 2 and 2S−1, and M ≤ 4S−3: Section 4's lemmas apply.
  bool has_paper_sizes() const;
  // The paper's sizes, and all bins from S to 4S−3: its theorems apply.
  bool is_restricted() const;

  friend bool operator==(const Instance& a, const Instance& b) = default;

 private:
  std::vector<Size> sizes_;
  Configuration counts_;
  Size max_bin_;
  Cost additive_;
  Size min_bin_ = 1;
};

Count item_count(const Configuration& items);
Configuration without(Configuration items, const Packing& packing);

}  // namespace gridbound
