#pragma once

#include <functional>
#include <optional>

#include "engine/game/memo.hpp"
#include "engine/game/work_function.hpp"

namespace gridbound {

// A play in which both sides are at their best, at a trial ratio that is the game's value. Each move is the
// first that keeps the value, in an order that depends on the game alone, and so the line does not depend on
// the strategies that were found. The order is the search's own, so the memo mostly knows the answers.
template <class W>
class BestLine {
 public:
  // Whether the algorithm wins the work function with these items left. That may rebuild the memo in its
  // place.
  using Wins = std::function<bool(ConfigId, const WorkFunction<W>&)>;

  BestLine(const Memo<W>& memo, Wins wins, Budget& budget)
      : memo_(memo),
        board_(memo.board()),
        stepper_(board_, memo.kernel(), budget),
        wins_(std::move(wins)),
        items_(board_.lattice().full()),
        // With a start of 1, the adversary wins exactly if it reaches the value.
        work_(stepper_.start(
            static_cast<W>(1 - Wide{memo.trial().denominator()} * board_.instance().additive()))),
        after_(budget) {}

  std::vector<Exchange> play() {
    std::vector<Exchange> line;
    while (items_ != 0) {
      std::optional<Size> bin =
          line.empty() ? std::nullopt : forcing_bin({line.back().bin, line.back().bin}, true);
      if (!bin) bin = most_threatening_bin();
      work_ = after_;
      for (std::size_t at = 0; at < after_.size(); ++at) --after_.weights[at];
      const auto replies = by_threat(board_.class_of(*bin));
      // Some reply holds the value, so the last needs no search.
      items_ = std::find_if(replies.begin(), replies.end() - 1, [&](const auto& reply) {
                 return wins_(reply.second, after_);
               })->second;
      line.push_back({*bin, items_});
    }
    // The bins in which OPT then finishes.
    std::size_t at = 0;
    while (work_.weights.at(at) + memo_.revealed().value(0, work_.cells.at(at)) <= 0) ++at;
    for (Cell cell = work_.cells[at]; cell != 0;) {
      const auto move = memo_.revealed().best_move(0, cell);
      line.push_back({move.bin, 0});
      cell = move.next;
    }
    return line;
  }

 private:
  // Sets `after_`, and returns whether either player can use the bins.
  bool step(BinRange bins) {
    const ClassId bin_class = board_.class_of(bins.lo);
    const bool alg_pays = bin_class >= board_.skipped_classes(items_);
    stepper_.step(work_, bin_class, best_gains<W>(memo_.trial(), bins, alg_pays), after_);
    return alg_pays || after_.cells != work_.cells;
  }

  // The replies, each with the revealed game's value for `after_`, the lowest first.
  std::vector<std::pair<W, ConfigId>> by_threat(ClassId bin_class) {
    std::vector<std::pair<W, ConfigId>> replies;
    for (const ConfigId reply : board_.replies(items_, bin_class)) {
      replies.emplace_back(stepper_.highest_end(after_, reply, memo_.revealed().values(reply)), reply);
    }
    std::ranges::stable_sort(replies, {}, &std::pair<W, ConfigId>::first);
    return replies;
  }

  Size most_threatening_bin() {
    std::vector<std::pair<W, ClassId>> classes;
    for (ClassId bin_class = 0; bin_class < board_.class_count(); ++bin_class) {
      if (step(board_.rows().classes()[bin_class]))
        classes.emplace_back(-by_threat(bin_class).front().first, bin_class);
    }
    std::ranges::sort(classes);
    for (const auto& [order, bin_class] : classes) {
      if (const std::optional<Size> bin = forcing_bin(board_.rows().classes()[bin_class], true)) return *bin;
    }
    throw std::logic_error("no bin forces the game's value");
  }

  // A bin of the range after which no reply wins. `after_` is then the work function that it leaves.
  std::optional<Size> forcing_bin(BinRange bins, bool ends_first) {
    if (!step(bins)) return std::nullopt;
    for (const auto& [threat, reply] : by_threat(board_.class_of(bins.lo))) {
      if (wins_(reply, after_)) return std::nullopt;
    }
    const auto [lo, hi] = bins;
    if (lo == hi) return lo;
    const Size middle = lo + (hi - lo) / 2;
    const std::array<BinRange, 4> parts{{{lo, lo}, {hi, hi}, {lo, middle}, {middle + 1, hi}}};
    for (const BinRange part : std::span(parts).subspan(ends_first ? 0 : 2)) {
      if (const std::optional<Size> bin = forcing_bin(part, false)) return bin;
    }
    return std::nullopt;
  }

  const Memo<W>& memo_;
  const Board& board_;
  WorkStepper<W> stepper_;
  Wins wins_;
  ConfigId items_;
  WorkFunction<W> work_;
  WorkFunction<W> after_;
};

}  // namespace gridbound
