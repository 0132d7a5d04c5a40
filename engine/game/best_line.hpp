#pragma once

#include <functional>
#include <optional>

#include "engine/game/lead.hpp"
#include "engine/game/revealed.hpp"

namespace gridbound {

// A play in which both sides are at their best, at a trial ratio that is the game's value. Each move is the
// first that keeps the value, in a fixed order. So the line depends on the game alone, and not on the
// strategies that were found.
template <class W>
class BestLine {
 public:
  // Whether the algorithm wins the lead with these items left.
  using Wins = std::function<bool(ConfigId, const Lead<W>&)>;

  BestLine(const Board& board, Ratio value, const Kernels<W>& kernel, Wins wins)
      : board_(board),
        value_(value),
        stepper_(board, kernel),
        wins_(std::move(wins)),
        items_(board.lattice().full()),
        // With a start of 1, the adversary wins exactly if it reaches the value.
        lead_(stepper_.start(static_cast<W>(1 - Wide{value.denominator()} * board.instance().additive()))) {}

  // Plays until the algorithm has finished.
  std::vector<Exchange> play() {
    std::vector<Exchange> line;
    while (items_ != 0) {
      std::optional<Size> bin;
      if (!line.empty()) bin = forcing_bin({line.back().bin, line.back().bin}, true);
      for (auto bins = board_.rows().classes().begin(); !bin && bins != board_.rows().classes().end();
           ++bins) {
        bin = forcing_bin(*bins, true);
      }
      if (!bin) throw std::logic_error("no bin forces the game's value");
      lead_ = after_;
      for (std::size_t at = 0; at < after_.size(); ++at) --after_.weights[at];
      const std::span<const ConfigId> replies = board_.replies(items_, board_.class_of(*bin));
      // Some reply holds the value, so the last needs no search.
      items_ = *std::find_if(replies.begin(), replies.end() - 1,
                             [&](ConfigId reply) { return wins_(reply, after_); });
      line.push_back({*bin, items_});
    }
    return line;
  }

  // Adds the bins in which OPT then finishes.
  void close(const RevealedGame<W>& revealed, std::vector<Exchange>& line) const {
    std::size_t at = 0;
    while (lead_.weights.at(at) + revealed.value(0, lead_.cells.at(at)) <= 0) ++at;
    for (Cell cell = lead_.cells[at]; cell != 0;) {
      const auto move = revealed.best_move(0, cell);
      line.push_back({move.bin, 0});
      cell = move.next;
    }
  }

 private:
  // A bin of the range after which no reply wins. `after_` is then the lead that it leaves.
  std::optional<Size> forcing_bin(BinRange bins, bool ends_first) {
    const ClassId bin_class = board_.class_of(bins.lo);
    const bool alg_pays = bin_class >= board_.skipped_classes(items_);
    stepper_.step(lead_, bin_class, best_gains<W>(value_, bins, alg_pays), after_);
    if (!alg_pays && after_.cells == lead_.cells) return std::nullopt;
    for (const ConfigId reply : board_.replies(items_, bin_class)) {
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

  const Board& board_;
  Ratio value_;
  LeadStepper<W> stepper_;
  Wins wins_;
  ConfigId items_;
  Lead<W> lead_;
  Lead<W> after_;
};

}  // namespace gridbound
