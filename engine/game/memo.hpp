#pragma once

#include <atomic>
#include <cassert>
#include <span>
#include <vector>

#include "engine/game/adversary_strategy.hpp"
#include "engine/game/revealed.hpp"

namespace gridbound {

// A state of a strategy: how to play on from certain items. alpha[o] is the most that the work function can
// still grow against it from OPT's cell o. So it wins every work function f with f[o] + alpha[o] ≤ 0
// throughout.
template <class W>
struct Win {
  struct Answer {
    BinRange bins;    // within one class
    const Win* next;  // null: a skipped bin, which changes nothing
  };
  const Win* older;
  const W* alpha;
  std::span<const Answer> answers;  // ascending
  ConfigId items;
  mutable NodeId place = 0;  // only while a strategy is exported
};

template <class W>
struct Loss;

// The adversary can still gain `beta` from OPT's cell.
template <class W>
struct Need {
  Cell cell;
  W beta;
};

// Why a work function is lost: a loss, or without one, the revealed game from a single cell.
template <class W>
struct Refutation {
  const Loss<W>* loss = nullptr;
  Need<W> revealed{};

  std::span<const Need<W>> needs() const { return loss != nullptr ? loss->needs : std::span(&revealed, 1); }
};

// An adversary's win. It refutes every work function that has, for each need, an entry with a subset of the
// cell's items and weight + beta > 0.
template <class W>
struct Loss {
  const Loss* older;
  std::span<const Need<W>> needs;
  ConfigId items;
  Size bin;
  std::span<const Refutation<W>> replies;
  std::span<const AdversaryStrategy::Origin> origins;  // for each reply, for each of its needs
};

// The wins and losses found at one trial ratio, by the algorithm's items. Each is true by itself and never
// changes, so threads share them without locks, and a cancelled search leaves nothing wrong behind.
template <class W>
class Memo {
 public:
  using Answer = typename Win<W>::Answer;

  Memo(const Board& board, Ratio trial, Kernel kernel, Budget& budget)
      : board_(board),
        trial_(trial),
        kernel_(kernels<W>(kernel)),
        revealed_(board, trial, kernel_, budget),
        arena_(budget),
        lists_(board.lattice().size()) {
    std::vector<Answer> skip_all;
    for (const BinRange& bins : board.rows().classes()) skip_all.push_back({bins, nullptr});
    publish(lists_[0].wins, Win<W>{nullptr, revealed_.values(0), arena_.copy(skip_all), 0});
  }

  const Board& board() const { return board_; }
  Ratio trial() const { return trial_; }
  const Kernels<W>& kernel() const { return kernel_; }
  const RevealedGame<W>& revealed() const { return revealed_; }

  // Newest first.
  const Win<W>* wins(ConfigId items) const { return lists_[items].wins.load(std::memory_order_acquire); }
  const Loss<W>* losses(ConfigId items) const { return lists_[items].losses.load(std::memory_order_acquire); }
  // How many threads are searching a work function with these items. Only a hint.
  std::atomic<int>& visitors(ConfigId items) { return lists_[items].visitors; }

  // Room for one weight for each cell of the items' band.
  W* new_values(ConfigId items) { return arena_.allocate<W>(board_.band(items).size()).data(); }

  // The same for many wins at once.
  W* new_table(std::size_t cells, const Budget& budget) {
    W* const table = arena_.allocate<W>(cells).data();
    fault_in(table, cells * sizeof(W), budget);
    return table;
  }

  // `alpha` comes from one of these, and is overwritten.
  const Win<W>* add_win(ConfigId items, std::span<const Answer> answers, W* alpha, ShiftCache& cache) {
    assert(answers.front().bins.lo == board_.instance().first_bin() &&
           answers.back().bins.hi == board_.instance().max_bin());
    assert(std::ranges::adjacent_find(answers, [](const Answer& a, const Answer& b) {
             return a.bins.hi + 1 != b.bins.lo;
           }) == answers.end());
    const Band& band = board_.band(items);
    std::fill_n(alpha, band.size(), kNoWeight<W>);
    std::vector<Loop<W>> loops;

    for (const auto& [bins, next] : answers) {
      const ClassId bin_class = board_.class_of(bins.lo);
      const Gains<W> gains = best_gains<W>(trial_, bins, bin_class >= board_.skipped_classes(items));
      if (next == nullptr) {
        loops.push_back({bin_class, gains[1]});
        continue;
      }
      const std::span<const Shift> shifts = cache.between(board_, items, bin_class, next->items);
      kernel_.relax(alpha, next->alpha, shifts.data(), shifts.size(), gains);
    }

    if (!loops.empty()) close_loops<W>(board_.rows(), band, loops, kernel_, alpha);
    return publish(lists_[items].wins, Win<W>{nullptr, alpha, arena_.copy(answers), items});
  }

  // Each of `cells` gets the least beta that the needs coming from it allow.
  const Loss<W>* add_loss(ConfigId items, Size bin, std::span<const Cell> cells,
                          std::span<const Refutation<W>> replies,
                          std::span<const AdversaryStrategy::Origin> origins) {
    assert(replies.size() == board_.replies(items, board_.class_of(bin)).size());
    const std::span<Need<W>> needs = arena_.allocate<Need<W>>(cells.size());
    for (std::size_t at = 0; at < cells.size(); ++at) needs[at] = {cells[at], -kNoWeight<W>};
    const Gains<W> gains = gains_at<W>(trial_, bin, board_.class_of(bin) >= board_.skipped_classes(items));
    const AdversaryStrategy::Origin* origin = origins.data();
    for (const Refutation<W>& reply : replies) {
      for (const Need<W>& need : reply.needs()) {
        W& beta = needs[origin->plan].beta;
        beta = std::min<W>(beta, need.beta + gains[origin->pays ? 1 : 0]);
        ++origin;
      }
    }
    return publish(lists_[items].losses,
                   Loss<W>{nullptr, needs, items, bin, arena_.copy(replies), arena_.copy(origins)});
  }

 private:
  struct Lists {
    std::atomic<const Win<W>*> wins{nullptr};
    std::atomic<const Loss<W>*> losses{nullptr};
    std::atomic<int> visitors{0};
  };

  template <class Entry>
  const Entry* publish(std::atomic<const Entry*>& head, const Entry& made) {
    Entry* const entry = std::construct_at(arena_.allocate<Entry>(1).data(), made);
    entry->older = head.load(std::memory_order_acquire);
    while (!head.compare_exchange_weak(entry->older, entry, std::memory_order_acq_rel)) {
    }
    return entry;
  }

  const Board& board_;
  Ratio trial_;
  Kernels<W> kernel_;
  RevealedGame<W> revealed_;
  Arena arena_;
  std::vector<Lists> lists_;
};

}  // namespace gridbound
