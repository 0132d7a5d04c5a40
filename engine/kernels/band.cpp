#include "engine/kernels/band.hpp"

namespace gridbound {

Band::Band(const Rows& rows, std::span<const Cell> cells) {
  for (const Cell cell : cells) include(rows.row_of(cell), cell, cell);
  lay_out();
}

// Rows mostly arrive in ascending order, so the search starts from the back.
void Band::include(Row row, Cell first, Cell last) {
  auto at = spans_.end();
  for (int steps = 0; at != spans_.begin() && std::prev(at)->row >= row; --at) {
    if (++steps < 4) continue;
    at = std::ranges::lower_bound(spans_.begin(), at, row, {}, &Span::row);
    break;
  }
  if (at == spans_.end() || at->row != row) at = spans_.insert(at, {row, first, last, 0});
  at->first = std::min(at->first, first);
  at->last = std::max(at->last, last);
}

void Band::lay_out() {
  std::uint32_t offset = 0;
  for (Span& span : spans_) {
    span.offset = offset;
    offset += span.last - span.first + 1;
  }
}

Band Band::after(const Rows& rows, ClassId bin_class) const {
  Band image;
  for (const Span& span : spans_) {
    for_each_part(rows, span, bin_class, [&](const Rows::Segment& move, Cell first, Cell last) {
      image.include(move.to_row, first - move.drop, last - move.drop);
    });
  }
  image.lay_out();
  return image;
}

void Band::include(const Band& other) {
  std::size_t at = 0;
  for (const Span& span : other.spans_) {
    while (at < spans_.size() && spans_[at].row < span.row) ++at;
    if (at == spans_.size() || spans_[at].row != span.row) {
      spans_.insert(spans_.begin() + static_cast<std::ptrdiff_t>(at), span);
    }
    spans_[at].first = std::min(spans_[at].first, span.first);
    spans_[at].last = std::max(spans_[at].last, span.last);
  }
  lay_out();
}

// Moves lead to lower rows or down a row, so one pass from the top suffices.
void Band::close(const Rows& rows, ClassId classes) {
  for (auto at = std::ssize(spans_) - 1; at >= 0; --at) {
    Span fresh = spans_[at];
    while (true) {
      for (ClassId bin_class = 0; bin_class < classes; ++bin_class) {
        for_each_part(rows, fresh, bin_class, [&](const Rows::Segment& move, Cell first, Cell last) {
          include(move.to_row, first - move.drop, last - move.drop);
        });
      }
      while (spans_[at].row != fresh.row) ++at;
      if (spans_[at].first == fresh.first) break;
      fresh.last = fresh.first - 1;
      fresh.first = spans_[at].first;
    }
  }
  lay_out();
}

void Band::index() {
  if (spans_.size() <= 4) return;
  bases_.resize(spans_.back().row - spans_.front().row + 1);
  for (const Span& span : spans_) bases_[span.row - spans_.front().row] = span.offset - span.first;
}

void Band::add_overlaps(const Band& other, std::vector<Shift>& shifts) const {
  const Span* mine = spans_.data();
  const Span* const end = mine + spans_.size();
  for (const Span& theirs : other.spans_) {
    while (mine != end && mine->row < theirs.row) ++mine;
    if (mine == end) return;
    const Cell first = std::max(mine->first, theirs.first);
    const Cell last = std::min(mine->last, theirs.last);
    if (first > last) continue;
    shifts.push_back(
        {mine->offset + first - mine->first, theirs.offset + first - theirs.first, last - first + 1, 0});
  }
}

void Band::add_shifts(const Rows& rows, ClassId bin_class, const Band& target,
                      std::vector<Shift>& shifts) const {
  for (const Span& span : spans_) {
    for_each_part(rows, span, bin_class, [&](const Rows::Segment& move, Cell first, Cell last) {
      shifts.push_back({span.offset + first - span.first, target.offset(move.to_row, first - move.drop),
                        last - first + 1, move.drop == 0 ? 0U : 1U});
    });
  }
}

}  // namespace gridbound
