#pragma once

#include <span>
#include <vector>

#include "engine/kernels/band.hpp"
#include "engine/model/buffer.hpp"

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

  // What the algorithm can have left after the bin: the same items if it skips. It must reach these items.
  std::span<const ConfigId> replies(ConfigId items, ClassId bin_class) const {
    return replies_[items].at(bin_class);
  }
  std::span<const Cell> opt_moves(Cell cell, ClassId bin_class) const {
    return opt_moves_[cell].at(bin_class);
  }
  // The algorithm skips the classes below this one.
  ClassId skipped_classes(ConfigId items) const { return skipped_[items]; }
  // Empty if the algorithm never has these items left.
  const Band& band(ConfigId items) const { return bands_[items]; }
  // A table holds the values of all bands, in the order of their levels.
  std::size_t table_start(ConfigId items) const { return table_starts_[items]; }
  std::size_t table_size() const { return table_start(lattice_.full()) + bands_.back().size(); }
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
  // One list for each class. The first words say where each begins, and where the last ends.
  struct Lists {
    const std::uint32_t* words;
    std::span<const std::uint32_t> at(ClassId list) const {
      return {words + words[list], words + words[list + 1]};
    }
  };

  template <class Fill>
  Lists list_by_class(std::vector<std::uint32_t>& scratch, Fill fill);
  void list_cells(const Budget& budget);
  void spread_bands(const Budget& budget);

  Instance instance_;
  Choices choices_;
  Lattice lattice_;
  Rows rows_;
  Reservation memory_;
  Arena arena_;
  CountedVector<Lists> replies_;
  CountedVector<Lists> opt_moves_;
  CountedVector<ClassId> skipped_;
  CountedVector<Band> bands_;
  CountedVector<std::size_t> table_starts_;
  std::vector<std::vector<ConfigId>> levels_;
  CountedVector<std::uint64_t> keys_;
  std::uint64_t spare_bits_ = 0;
};

// OPT's moves between bands. It keeps those from the items that it was last asked about.
class ShiftCache {
 public:
  // Valid until the next call.
  std::span<const Shift> between(const Board& board, ConfigId from, ClassId bin_class, ConfigId to);

 private:
  struct Entry {
    ClassId bin_class;
    ConfigId to;
    std::size_t first;
    std::size_t count;
  };
  ConfigId from_ = 0;
  std::vector<Entry> entries_;  // ascending
  std::vector<Shift> shifts_;
};

}  // namespace gridbound
