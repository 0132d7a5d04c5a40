#pragma once

#include <span>
#include <vector>

#include "engine/kernels/band.hpp"

namespace gridbound {

// A bin, and the items that the algorithm has left after it.
struct Exchange {
  Size bin;
  ConfigId items;
};

// Both players' moves, tabulated once for all trial ratios.
class Board {
 public:
  Board(const Instance& instance, Choices replies, Budget& budget);

  const Instance& instance() const { return instance_; }
  const Lattice& lattice() const { return lattice_; }
  const Rows& rows() const { return rows_; }
  Choices choices() const { return choices_; }
  ClassId class_count() const { return static_cast<ClassId>(rows_.classes().size()); }
  ClassId class_of(Size bin) const { return range_holding(rows_.classes(), bin); }

  // What the algorithm can have left after the bin: the same items if it skips.
  std::span<const ConfigId> replies(ConfigId items, ClassId bin_class) const {
    return replies_.at(std::size_t{items} * class_count() + bin_class);
  }
  std::span<const Cell> opt_moves(Cell cell, ClassId bin_class) const {
    return opt_moves_.at(std::size_t{bin_class} * rows_.cells() + cell);
  }
  // The algorithm skips the classes below this one.
  ClassId skipped_classes(ConfigId items) const { return skipped_[items]; }
  // Empty if the algorithm never has these items left.
  const Band& band(ConfigId items) const { return bands_[items]; }
  // The algorithm's reachable configurations, by ascending number of items.
  const std::vector<std::vector<ConfigId>>& levels() const { return levels_; }

  // A cell's counts as bit fields, each below a spare bit, which a subtraction borrows if a count is too
  // high.
  std::uint64_t key(Cell cell) const { return keys_[cell]; }
  std::uint64_t spare_bits() const { return spare_bits_; }
  bool is_subset(Cell a, Cell b) const {
    return (((key(b) | spare_bits_) - key(a)) & spare_bits_) == spare_bits_;
  }

 private:
  struct Lists {
    std::vector<std::size_t> starts{0};
    std::vector<std::uint32_t> entries;
    std::span<const std::uint32_t> at(std::size_t list) const {
      return {entries.data() + starts[list], entries.data() + starts[list + 1]};
    }
    void add(std::uint32_t entry, Reservation& memory);
  };

  void list_moves(const Budget& budget);
  void pack_keys();
  void spread_bands(const Budget& budget);

  Instance instance_;
  Choices choices_;
  Lattice lattice_;
  Rows rows_;
  Reservation memory_;
  Lists replies_;
  Lists opt_moves_;
  std::vector<ClassId> skipped_;
  std::vector<Band> bands_;
  std::vector<std::vector<ConfigId>> levels_;
  std::vector<std::uint64_t> keys_;
  std::uint64_t spare_bits_ = 0;
};

}  // namespace gridbound
