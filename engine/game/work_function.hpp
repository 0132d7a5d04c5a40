#pragma once

#include <bit>
#include <utility>
#include <vector>

#include "engine/game/board.hpp"
#include "engine/kernels/weights.hpp"

namespace gridbound {

// All that the past means for the rest of the game: for each configuration that OPT may be in, the weight
// q·(ALG − d) − p·OPT so far. The algorithm wins if the work function ends at most 0.
template <class W>
struct WorkFunction {
  explicit WorkFunction(Budget& budget) : cells(budget), weights(budget), keys(budget) {}

  CountedVector<Cell> cells;  // ascending
  // Both are padded for the kernels, with entries that have no weight.
  CountedVector<W> weights;
  CountedVector<W> keys;

  std::size_t size() const { return cells.size(); }
};

// One thread's tools for working with work functions.
template <class W>
class WorkStepper {
 public:
  WorkStepper(const Board& board, const Kernels<W>& kernel, Budget& budget)
      : board_(board),
        kernel_(kernel),
        best_(board.rows().cells(), kNoWeight<W>, budget),
        marks_(board.rows().cells() / 64 + 1) {}

  WorkFunction<W> start(W weight) {
    WorkFunction<W> work(best_.get_allocator().budget());
    raise(board_.rows().cell_of(board_.lattice().full()), weight);
    collect(work);
    return work;
  }

  void step(const WorkFunction<W>& from, ClassId bin_class, Gains<W> gains, WorkFunction<W>& to) {
    for (std::size_t at = 0; at < from.size(); ++at) {
      const Cell cell = from.cells[at];
      for (const Cell next : board_.opt_moves(cell, bin_class)) {
        raise(next, from.weights[at] + gains[next == cell ? 0 : 1]);
      }
    }
    collect(to);
  }

  // Whether OPT may have a subset of the cell's items left, with at least this weight.
  bool reaches(const WorkFunction<W>& work, Cell cell, W weight) const {
    return reaches(work, work.size(), cell, weight);
  }

  // Where the work function's cells lie among the band's values. Valid until the next call.
  const W* offsets(const WorkFunction<W>& work, const Band& band) {
    offsets_.resize(work.weights.size());
    const Band::Span* span = band.spans().data();
    for (std::size_t at = 0; at < work.size(); ++at) {
      while (span->last < work.cells[at]) ++span;
      offsets_[at] = span->offset + work.cells[at] - span->first;
    }
    std::fill(offsets_.begin() + work.size(), offsets_.end(), 0);
    return offsets_.data();
  }

  // Where the work function ends, if `growth` is laid out as the band of these items.
  W highest_end(const WorkFunction<W>& work, ConfigId items, const W* growth) {
    return kernel_.highest_sum(work.weights.data(), offsets(work, board_.band(items)), work.size(), growth);
  }

 private:
  bool reaches(const WorkFunction<W>& work, std::size_t entries, Cell cell, W weight) const {
    return kernel_.dominated(work.keys.data(), work.weights.data(), entries, static_cast<W>(board_.key(cell)),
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
  void collect(WorkFunction<W>& work) {
    work.cells.clear();
    work.weights.clear();
    work.keys.clear();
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
          earlier_rows = work.size();
          heaviest_earlier = heaviest;
        }
        // Within a row only the entry before can dominate, and most entries need no scan at all.
        if (work.size() > earlier_rows && work.weights[work.size() - 1] >= weight &&
            board_.is_subset(work.cells.back(), cell)) {
          continue;
        }
        if (heaviest_earlier >= weight && reaches(work, earlier_rows, cell, weight)) continue;
        heaviest = std::max(heaviest, weight);
        if (work.size() == work.weights.size()) {
          work.weights.resize(work.size() + kPadding, kNoWeight<W>);
          work.keys.resize(work.size() + kPadding, 0);
        }
        work.weights[work.size()] = weight;
        work.keys[work.size()] = static_cast<W>(board_.key(cell));
        work.cells.push_back(cell);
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
