#pragma once

#include <algorithm>

#include "engine/game/memo.hpp"
#include "engine/game/work_function.hpp"

namespace gridbound {

// Carries the refutations of all replies to a bin back to the work function before that bin.
template <class W>
class LossTracer {
 public:
  explicit LossTracer(Memo<W>& memo) : memo_(memo), board_(memo.board()) {}

  // A loss by an end of the range, if the work function meets all that the refutations need there.
  const Loss<W>* carry_back(ConfigId items, const WorkFunction<W>& work, BinRange bins,
                            std::span<const Refutation<W>> refuted) {
    for (const Size bin : {bins.lo, bins.hi}) {
      entries_.clear();
      origins_.clear();
      const auto traced = [&](const Refutation<W>& refutation) {
        return std::ranges::all_of(refutation.needs(),
                                   [&](const Need<W>& need) { return trace(items, work, bin, need); });
      };
      if (!std::ranges::all_of(refuted, traced)) continue;
      for (Cell& entry : entries_) entry = work.cells[entry];
      return memo_.add_loss(items, bin, entries_, refuted, origins_);
    }
    return nullptr;
  }

 private:
  // Finds the entry of the work function that a need comes from. One that is already in use keeps the loss
  // general.
  bool trace(ConfigId items, const WorkFunction<W>& work, Size bin, const Need<W>& need) {
    const ClassId bin_class = board_.class_of(bin);
    const Gains<W> gains = gains_at<W>(memo_.trial(), bin, bin_class >= board_.skipped_classes(items));
    bool pays = false;
    const auto supplies = [&](std::size_t entry) {
      const Cell cell = work.cells[entry];
      return std::ranges::any_of(board_.opt_moves(cell, bin_class), [&](Cell next) {
        pays = next != cell;
        return work.weights[entry] + gains[pays ? 1 : 0] + need.beta > 0 && board_.is_subset(next, need.cell);
      });
    };
    auto plan = static_cast<std::uint32_t>(std::ranges::find_if(entries_, supplies) - entries_.begin());
    if (plan == entries_.size()) {
      std::size_t entry = work.size();
      while (entry > 0 && !supplies(entry - 1)) --entry;
      if (entry == 0) return false;
      entries_.push_back(static_cast<Cell>(entry - 1));
    }
    origins_.push_back({plan, pays});
    return true;
  }

  Memo<W>& memo_;
  const Board& board_;
  std::vector<Cell> entries_;
  std::vector<AdversaryStrategy::Origin> origins_;
};

}  // namespace gridbound
