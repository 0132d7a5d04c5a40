#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "engine/model/counted.hpp"
#include "engine/model/instance.hpp"

namespace gridbound {

// The highest total profit that fits a bin, for every bin size and every least item size that may go in.
class Knapsack {
 public:
  using Profit = std::int64_t;
  // If the sizes have too many sums, they are put on a coarser scale. Rounding items down keeps values upper
  // bounds; rounding them up keeps packings valid.
  enum class Rounding { kDown, kUp };

  Knapsack(const Instance& instance, Rounding rounding, Budget& budget);

  void fill(std::span<const Profit> profits, const Configuration& left);
  // With the sizes from `first_kind` up.
  Profit value(std::size_t first_kind, Size bin) const {
    return table_[layers_[first_kind] * rooms_.size() + room_in(bin)];
  }
  Packing packing(std::size_t first_kind, Size bin) const;

 private:
  // Each size's count is split into powers of two.
  struct Piece {
    std::size_t kind;
    Count count;
  };

  std::size_t room_in(Size space) const;

  const Budget& budget_;
  std::vector<Size> rooms_;  // ascending: all that a packing can weigh
  std::vector<Size> weights_;
  std::vector<Piece> pieces_;        // largest size first
  std::vector<std::size_t> layers_;  // by size: how many pieces are of that size or larger
  CountedVector<Profit> table_;
};

}  // namespace gridbound
