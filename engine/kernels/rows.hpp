#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "engine/model/counted.hpp"
#include "engine/model/lattice.hpp"
#include "engine/model/packings.hpp"

namespace gridbound {

using Cell = std::uint32_t;
using Row = std::uint32_t;

// OPT's configurations, renumbered as cells and cut into rows along which OPT's moves are shifts.
// A subset has a smaller cell, and cell 0 has no items.
//
// On the paper's sizes the rows are the two axes and the diagonals of equal s + 2ℓ: a reasonable OPT
// stays on a reasonable policy's diagonal until one of them has one size left (Lemma 4.5, strict).
// Otherwise rows run along the most numerous size.
class Rows {
 public:
  // From each cell in first..last, OPT may move to the cell `drop` lower. It pays unless `drop` is 0.
  struct Segment {
    Cell first;
    Cell last;
    Cell drop;
    Row to_row;
  };

  Rows(const Instance& instance, Budget& budget);

  const std::vector<BinRange>& classes() const { return classes_; }
  Cell cells() const { return static_cast<Cell>(configs_.size()); }
  Row count() const { return static_cast<Row>(starts_.size() - 1); }
  Cell cell_of(ConfigId config) const { return cells_[config]; }
  ConfigId config_of(Cell cell) const { return configs_[cell]; }
  Row row_of(Cell cell) const { return rows_[cell]; }

  std::span<const Segment> segments(ClassId bin_class, Row row) const {
    const std::size_t at = std::size_t{row} * classes_.size() + bin_class;
    return {segments_.data() + segment_starts_[at], segments_.data() + segment_starts_[at + 1]};
  }

  template <class Visit>
  void for_each_move(Cell cell, ClassId bin_class, Visit visit) const {
    for (const Segment& segment : segments(bin_class, row_of(cell))) {
      if (segment.first <= cell && cell <= segment.last) visit(cell - segment.drop);
    }
  }

 private:
  void add_row(ConfigId first, std::int64_t stride, Count length);
  void lay_diagonals(const Instance& instance, const Lattice& lattice);
  void lay_grid(const Instance& instance, const Lattice& lattice);
  CountedVector<Segment> find_segments(const Instance& instance, const Lattice& lattice, Row row,
                                       std::span<std::size_t> counts, Budget& budget);

  std::vector<BinRange> classes_;
  CountedVector<ConfigId> configs_;
  CountedVector<Cell> cells_;
  CountedVector<Row> rows_;
  CountedVector<Cell> starts_;
  CountedVector<Segment> segments_;
  CountedVector<std::size_t> segment_starts_;
};

}  // namespace gridbound
