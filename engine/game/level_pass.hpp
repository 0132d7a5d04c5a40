#pragma once

#include <ranges>

#include "engine/game/memo.hpp"

namespace gridbound {

// Gives most configurations a good win before the search, a level at a time. Forward, each gets one work
// function: the maximum of those that are sent to it. Backward, each answers that work function as well as it
// can. The work functions only guide the choices, so every win is true; and a maximum ignores order, so any
// threads give the same wins.
template <class W>
class LevelPass {
 public:
  LevelPass(Memo<W>& memo, Budget& budget)
      : memo_(memo),
        board_(memo.board()),
        budget_(budget),
        sites_(board_.lattice().size(), budget),
        earlier_(sites_.size() * board_.class_count(), budget),
        table_(memo.new_table(board_.table_size(), budget)) {}

  // Returns the win at the start.
  const Win<W>* run() {
    const auto levels = std::span(board_.levels()).subspan(1);
    for (const std::vector<ConfigId>& level : std::views::reverse(levels)) {
      parallel_with<Scratch>(level, budget_, [&](ConfigId items, Scratch& scratch) { send(items, scratch); });
    }
    for (const std::vector<ConfigId>& level : levels) {
      parallel_with<Scratch>(level, budget_,
                             [&](ConfigId items, Scratch& scratch) { answer(items, scratch); });
    }
    return memo_.wins(board_.lattice().full());
  }

 private:
  // A bin of one class with certain items left: items · classes + class. None is 0, where no items are left.
  using Step = std::size_t;
  struct Site {
    std::atomic<Step> arrived{0};  // the last step that leads here; earlier_ links the others
    W* work = nullptr;
  };
  struct Scratch {
    ShiftCache shifts;
    std::vector<typename Win<W>::Answer> answers;
  };

  Gains<W> gains(ClassId bin_class) const {
    return best_gains<W>(memo_.trial(), board_.rows().classes()[bin_class], true);
  }

  // The reply after which the work function ends lowest, if `values(reply)` is how much it then grows.
  template <class Values>
  ConfigId best_reply(ConfigId items, ClassId bin_class, Values values, ShiftCache& cache) const {
    const std::span<const ConfigId> replies = board_.replies(items, bin_class);
    if (replies.size() == 1) return replies.front();
    budget_.check();
    std::pair<W, ConfigId> best{-kNoWeight<W>, 0};
    for (const ConfigId reply : replies) {
      const W* const growth = values(reply);
      if (growth == nullptr) continue;
      const std::span<const Shift> shifts = cache.between(board_, items, bin_class, reply);
      const W end = memo_.kernel().highest_path(sites_[items].work, growth, shifts.data(), shifts.size(),
                                                gains(bin_class));
      if (end < best.first) best = {end, reply};
    }
    return best.second;
  }

  void send(ConfigId items, Scratch& scratch) {
    const bool start = items == board_.lattice().full();
    Site& site = sites_[items];
    if (site.arrived == 0 && !start) return;
    site.work = table_ + board_.table_start(items);
    const std::uint32_t cells = board_.band(items).size();
    std::fill_n(site.work, cells, kNoWeight<W>);
    if (start) site.work[cells - 1] = 0;
    for (Step step = site.arrived; step != 0; step = earlier_[step]) {
      const auto from = static_cast<ConfigId>(step / board_.class_count());
      const auto bin_class = static_cast<ClassId>(step % board_.class_count());
      const std::span<const Shift> shifts = scratch.shifts.between(board_, from, bin_class, items);
      memo_.kernel().spread(site.work, sites_[from].work, shifts.data(), shifts.size(), gains(bin_class));
    }
    const auto revealed = [&](ConfigId reply) { return memo_.revealed().values(reply); };
    for (ClassId bin_class = board_.skipped_classes(items); bin_class < board_.class_count(); ++bin_class) {
      const Step step = Step{items} * board_.class_count() + bin_class;
      earlier_[step] = sites_[best_reply(items, bin_class, revealed, scratch.shifts)].arrived.exchange(step);
    }
  }

  // The reply that was sent the work function has a win by now, so some reply has.
  void answer(ConfigId items, Scratch& scratch) {
    if (sites_[items].work == nullptr) return;
    const auto alpha = [&](ConfigId reply) {
      return memo_.wins(reply) == nullptr ? nullptr : memo_.wins(reply)->alpha;
    };
    scratch.answers.clear();
    for (ClassId bin_class = 0; bin_class < board_.class_count(); ++bin_class) {
      const bool skips = bin_class < board_.skipped_classes(items);
      scratch.answers.push_back(
          {board_.rows().classes()[bin_class],
           skips ? nullptr : memo_.wins(best_reply(items, bin_class, alpha, scratch.shifts))});
    }
    memo_.add_win(items, scratch.answers, sites_[items].work, scratch.shifts);
  }

  Memo<W>& memo_;
  const Board& board_;
  Budget& budget_;
  CountedVector<Site> sites_;
  CountedVector<Step> earlier_;
  W* table_;  // work functions, and then alphas in their place
};

}  // namespace gridbound
