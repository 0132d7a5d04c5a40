#pragma once

#include <boost/container/small_vector.hpp>
#include <span>
#include <tuple>
#include <vector>

#include "engine/kernels/kernels.hpp"
#include "engine/kernels/rows.hpp"

namespace gridbound {

// The cells that OPT can be in while the algorithm has certain items left: one span per row. Values are
// stored for these cells alone, end to end. Spans are hulls, and so may hold cells that OPT cannot reach;
// these get their successors too, so every stored value is exact.
class Band {
 public:
  struct Span {
    Row row;
    Cell first;
    Cell last;
    std::uint32_t offset;  // of `first` among the stored values
  };

  Band() = default;
  Band(const Rows& rows, std::span<const Cell> cells);

  std::span<const Span> spans() const { return {spans_.data(), spans_.size()}; }
  std::uint32_t size() const {
    return spans_.empty() ? 0 : spans_.back().offset + spans_.back().last - spans_.back().first + 1;
  }
  auto owned() const { return std::tie(spans_, bases_); }

  // The cell, which lies in `row`, must be in the band.
  std::uint32_t offset(Row row, Cell cell) const {
    if (!bases_.empty()) return bases_[row - spans_.front().row] + cell;
    const Span& span = *std::ranges::lower_bound(spans_, row, {}, &Span::row);
    return span.offset + cell - span.first;
  }

  // Where OPT can be after one more bin of the class.
  Band after(const Rows& rows, ClassId bin_class) const;
  void include(const Band& other);
  // Adds where OPT can be after any number of bins of the first `classes` classes.
  void close(const Rows& rows, ClassId classes);

  // Speeds up offset() for a band of many rows. The band must not change afterwards.
  void index();

  // Appends OPT's moves on a bin of the class, from this band's values to those of `target`.
  void add_shifts(const Rows& rows, ClassId bin_class, const Band& target, std::vector<Shift>& shifts) const;

  // Appends the cells that both bands hold, from this band's values to those of `other`.
  void add_overlaps(const Band& other, std::vector<Shift>& shifts) const;

  // Visits (segment, first, last) for the part of each of OPT's moves that starts in the span.
  template <class Visit>
  static void for_each_part(const Rows& rows, const Span& span, ClassId bin_class, Visit visit) {
    for (const Rows::Segment& segment : rows.segments(bin_class, span.row)) {
      const Cell first = std::max(span.first, segment.first);
      const Cell last = std::min(span.last, segment.last);
      if (first <= last) visit(segment, first, last);
    }
  }

 private:
  static constexpr std::size_t kOwnSpans = 3;  // the paper's diagonal and two axes

  void include(Row row, Cell first, Cell last);
  void lay_out();

  boost::container::small_vector<Span, kOwnSpans> spans_;  // ascending
  std::vector<std::uint32_t> bases_;                       // by row: offset − first, modulo 2^32
};

}  // namespace gridbound
