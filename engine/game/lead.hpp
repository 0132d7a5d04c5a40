#pragma once

#include <bit>
#include <utility>
#include <vector>

#include "engine/game/board.hpp"
#include "engine/kernels/weights.hpp"

namespace gridbound {

// All that the past means for the rest of the game: for each configuration that OPT may be in, the weight
// q·(ALG − d) − p·OPT so far. The algorithm wins if the lead ends at most 0.
template <class W>
struct Lead {
  explicit Lead(Budget& budget) : cells(budget), weights(budget), keys(budget) {}

  CountedVector<Cell> cells;  // ascending
  // Both are padded for the kernels, with entries that have no weight.
  CountedVector<W> weights;
  CountedVector<W> keys;

  std::size_t size() const { return cells.size(); }
};

// One thread's tools for working with leads.
template <class W>
class LeadStepper {
 public:
  LeadStepper(const Board& board, const Kernels<W>& kernel, Budget& budget)
      : board_(board),
        kernel_(kernel),
        best_(board.rows().cells(), kNoWeight<W>, budget),
        marks_(board.rows().cells() / 64 + 1) {}

  Lead<W> start(W weight) {
    Lead<W> lead(best_.get_allocator().budget());
    raise(board_.rows().cell_of(board_.lattice().full()), weight);
    collect(lead);
    return lead;
  }

  void step(const Lead<W>& from, ClassId bin_class, Gains<W> gains, Lead<W>& to) {
    for (std::size_t at = 0; at < from.size(); ++at) {
      const Cell cell = from.cells[at];
      for (const Cell next : board_.opt_moves(cell, bin_class)) {
        raise(next, from.weights[at] + gains[next == cell ? 0 : 1]);
      }
    }
    collect(to);
  }

  // Whether OPT may have a subset of the cell's items left, with at least this weight.
  bool reaches(const Lead<W>& lead, Cell cell, W weight) const {
    return reaches(lead, lead.size(), cell, weight);
  }

  // Where the lead's cells lie among the band's values. Valid until the next call.
  const W* offsets(const Lead<W>& lead, const Band& band) {
    offsets_.resize(lead.weights.size());
    const Band::Span* span = band.spans().data();
    for (std::size_t at = 0; at < lead.size(); ++at) {
      while (span->last < lead.cells[at]) ++span;
      offsets_[at] = span->offset + lead.cells[at] - span->first;
    }
    std::fill(offsets_.begin() + lead.size(), offsets_.end(), 0);
    return offsets_.data();
  }

  // Where the lead ends, if `growth` is laid out as the band of these items.
  W highest_end(const Lead<W>& lead, ConfigId items, const W* growth) {
    return kernel_.highest_sum(lead.weights.data(), offsets(lead, board_.band(items)), lead.size(), growth);
  }

 private:
  bool reaches(const Lead<W>& lead, std::size_t entries, Cell cell, W weight) const {
    return kernel_.dominated(lead.keys.data(), lead.weights.data(), entries, static_cast<W>(board_.key(cell)),
                             static_cast<W>(board_.spare_bits()), weight);
  }

  void raise(Cell cell, W weight) {
    best_[cell] = std::max(best_[cell], weight);
    marks_[cell / 64] |= std::uint64_t{1} << (cell % 64);
    first_mark_ = std::min(first_mark_, cell / 64);
    last_mark_ = std::max(last_mark_, cell / 64);
  }

  // With fewer items left and no lower weight, OPT can copy any later packing (Lemma 7.1). Subsets come
  // first in cell order, so one pass drops every such dominated entry.
  void collect(Lead<W>& lead) {
    lead.cells.clear();
    lead.weights.clear();
    lead.keys.clear();
    Row row = 0;
    std::size_t earlier_rows = 0;  // entries
    W heaviest_earlier = kNoWeight<W>;
    W heaviest = kNoWeight<W>;
    for (Cell word = first_mark_; word <= last_mark_; ++word) {
      for (std::uint64_t bits = std::exchange(marks_[word], 0); bits != 0; bits &= bits - 1) {
        const Cell cell = 64 * word + std::countr_zero(bits);
        const W weight = std::exchange(best_[cell], kNoWeight<W>);
        if (board_.rows().row_of(cell) != row) {
          row = board_.rows().row_of(cell);
          earlier_rows = lead.size();
          heaviest_earlier = heaviest;
        }
        // Within a row only the entry before can dominate, and most entries need no scan at all.
        if (lead.size() > earlier_rows && lead.weights[lead.size() - 1] >= weight &&
            board_.is_subset(lead.cells.back(), cell)) {
          continue;
        }
        if (heaviest_earlier >= weight && reaches(lead, earlier_rows, cell, weight)) continue;
        heaviest = std::max(heaviest, weight);
        if (lead.size() == lead.weights.size()) {
          lead.weights.resize(lead.size() + kPadding, kNoWeight<W>);
          lead.keys.resize(lead.size() + kPadding, 0);
        }
        lead.weights[lead.size()] = weight;
        lead.keys[lead.size()] = static_cast<W>(board_.key(cell));
        lead.cells.push_back(cell);
      }
    }
    first_mark_ = ~Cell{0};
    last_mark_ = 0;
  }

  const Board& board_;
  Kernels<W> kernel_;
  CountedVector<W> best_;
  std::vector<std::uint64_t> marks_;
  Cell first_mark_ = ~Cell{0};
  Cell last_mark_ = 0;
  std::vector<W> offsets_;
};

}  // namespace gridbound
