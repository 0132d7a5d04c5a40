#pragma once

#include <optional>
#include <stdexcept>

#include "engine/game/board.hpp"
#include "engine/kernels/loops.hpp"
#include "engine/model/buffer.hpp"
#include "engine/model/tasks.hpp"

namespace gridbound {

// The game in which the adversary must show OPT's packing before the algorithm replies. The weight that it
// can still force there is a lower bound for the real game, and exact once the algorithm has no choice left.
template <class W>
class RevealedGame {
 public:
  struct Move {
    Size bin;
    ClassId bin_class;
    Cell next;
  };

  RevealedGame(const Board& board, Ratio trial, const Kernels<W>& kernel, Budget& budget)
      : board_(board), trial_(trial), kernel_(kernel) {
    values_ = buffer_.emplace(board.table_size() * sizeof(W), budget).template as<W>();
    fault_in(values_, board.table_size() * sizeof(W), budget);
    for (const std::vector<ConfigId>& level : board.levels()) {
      parallel_with<Scratch>(level, budget,
                             [&](ConfigId items, Scratch& scratch) { fill(items, scratch, budget); });
    }
  }

  // Laid out as the board's band for these items.
  const W* values(ConfigId items) const { return values_ + board_.table_start(items); }
  W value(ConfigId items, Cell cell) const {
    return values(items)[board_.band(items).offset(board_.rows().row_of(cell), cell)];
  }

  // A move that attains the value. The algorithm must have items left.
  Move best_move(ConfigId items, Cell cell) const {
    const W wanted = value(items, cell);
    for (ClassId bin_class = board_.class_count(); bin_class-- > 0;) {
      const bool alg_pays = bin_class >= board_.skipped_classes(items);
      for (const Cell next : board_.opt_moves(cell, bin_class)) {
        if (!alg_pays && next == cell) continue;
        W least = -kNoWeight<W>;
        for (const ConfigId reply : board_.replies(items, bin_class))
          least = std::min(least, value(reply, next));
        const BinRange bins = board_.rows().classes()[bin_class];
        for (const Size bin : {bins.lo, bins.hi}) {
          if (least + gains_at<W>(trial_, bin, alg_pays)[next == cell ? 0 : 1] == wanted)
            return {bin, bin_class, next};
        }
      }
    }
    throw std::logic_error("no move attains a value of the revealed game");
  }

 private:
  struct Scratch {
    std::vector<W> least;
    std::vector<Shift> shifts;
  };

  void fill(ConfigId items, Scratch& scratch, const Budget& budget) {
    auto& [least, shifts] = scratch;
    const Band& band = board_.band(items);
    W* const out = values_ + board_.table_start(items);
    std::fill_n(out, band.size(), kNoWeight<W>);
    if (items == 0) out[0] = 0;
    for (ClassId bin_class = board_.skipped_classes(items); bin_class < board_.class_count(); ++bin_class) {
      budget.check();
      const std::span<const ConfigId> replies = board_.replies(items, bin_class);
      const Band& first = board_.band(replies.front());
      const W* in = values(replies.front());
      if (replies.size() > 1) {
        // Each reply's band holds all cells that OPT can move to, so the overlaps suffice.
        least.assign(in, in + first.size());
        for (const ConfigId reply : replies.subspan(1)) {
          shifts.clear();
          first.add_overlaps(board_.band(reply), shifts);
          kernel_.lower(least.data(), values(reply), shifts.data(), shifts.size());
        }
        in = least.data();
      }
      shifts.clear();
      band.add_shifts(board_.rows(), bin_class, first, shifts);
      kernel_.relax(out, in, shifts.data(), shifts.size(),
                    best_gains<W>(trial_, board_.rows().classes()[bin_class], true));
    }
    boost::container::small_vector<Loop<W>, 4> loops;
    for (ClassId bin_class = 0; bin_class < board_.skipped_classes(items); ++bin_class) {
      loops.push_back({bin_class, best_gains<W>(trial_, board_.rows().classes()[bin_class], false)[1]});
    }
    if (!loops.empty()) close_loops<W>(board_.rows(), band, {loops.data(), loops.size()}, kernel_, out);
  }

  const Board& board_;
  Ratio trial_;
  Kernels<W> kernel_;

  std::optional<Buffer> buffer_;
  W* values_;
};

}  // namespace gridbound
