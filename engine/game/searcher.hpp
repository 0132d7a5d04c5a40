#pragma once

#include <algorithm>
#include <cassert>
#include <optional>

#include "engine/game/loss_tracer.hpp"
#include "engine/game/memo.hpp"
#include "engine/game/techniques.hpp"
#include "engine/game/work_function.hpp"

namespace gridbound {

// Who wins a work function, and the memo entry that proves it.
template <class W>
struct Verdict {
  const Win<W>* win = nullptr;
  std::optional<Refutation<W>> refutation;

  bool known() const { return win != nullptr || refutation.has_value(); }
};

// One thread's depth-first minimax over the shared memo. The adversary picks a bin and the algorithm a reply.
//
// The contract:
// - A verdict names a memo entry that decides the work function alone (`settles`). Nothing else is reported.
// - An entry is true whatever work function it was made for, and refers only to older ones. So the order of
//   moves, the level pass, other threads and a stop can change how long a search takes, but no verdict.
// - A win answers each bin size once (Memo::add_win), and a loss refutes each reply (Memo::add_loss).
// - A child has fewer items, or the same items after a bin that OPT can use, so the search ends.
// The stack is explicit, because a game is as deep as it has items.
template <class W>
class Searcher {
 public:
  Searcher(Memo<W>& memo, Techniques techniques, std::atomic<std::uint64_t>& states, Budget& budget)
      : memo_(memo),
        board_(memo.board()),
        techniques_(techniques),
        states_(states),
        budget_(budget),
        stepper_(board_, memo.kernel(), budget),
        tracer_(memo),
        frames_(budget) {}

  WorkFunction<W> start(W weight) { return stepper_.start(weight); }

  // Gives up, with no verdict, once `stop` says so.
  template <class Stop>
  Verdict<W> decide(ConfigId items, const WorkFunction<W>& work, Stop stop) {
    while (depth_ > 0) leave();
    Verdict<W> verdict = probe(items, work).verdict;
    if (!verdict.known()) enter(items, work);
    while (depth_ > 0) {
      budget_.check();
      if (stop()) return {};
      verdict = advance(frames_[depth_ - 1]);
      assert(!verdict.known() || settles(verdict, frames_[depth_ - 1]));
      if (verdict.known()) leave();
    }
    return verdict;
  }

  // The entries that the unfinished searches have found so far and will build on.
  void list_needed(std::vector<const Win<W>*>& wins,
                   std::vector<std::pair<ConfigId, Refutation<W>>>& losses) const {
    for (std::size_t depth = 0; depth < depth_; ++depth) {
      const Frame& frame = frames_[depth];
      for (const Answer& answer : frame.answers) {
        if (answer.next != nullptr) wins.push_back(answer.next);
      }
      for (const Refutation<W>& refutation : frame.refuted) {
        if (refutation.loss != nullptr) losses.emplace_back(refutation.loss->items, refutation);
      }
    }
  }

 private:
  using Answer = typename Win<W>::Answer;

  // Bins of one class that still need a single reply that wins for them all.
  struct Question {
    BinRange bins;
    ClassId bin_class;
    W threat;          // the revealed game's value after the best reply
    bool kept = true;  // false for a test of a class's end, which only looks for a loss
    bool deferred = false;
  };
  struct Frame {
    Frame(ClassId classes, Budget& budget)
        : open(budget), answers(budget), after(classes, WorkFunction<W>(budget), budget), refuted(budget) {}

    ConfigId items = 0;
    const WorkFunction<W>* work = nullptr;
    const Win<W>* seen_wins = nullptr;
    const Loss<W>* seen_losses = nullptr;
    bool skips_asked = false;
    CountedVector<Question> open;  // the last is next
    CountedVector<Answer> answers;
    CountedVector<WorkFunction<W>> after;  // by class, for the open question there
    CountedVector<Refutation<W>> refuted;
  };
  struct Probe {
    Verdict<W> verdict;
    W threat;
  };
  // What the memo knows about a question. If neither side wins it yet, `reply` is the one to search.
  struct Survey {
    const Win<W>* win = nullptr;
    std::optional<ConfigId> reply;
    W threat = -kNoWeight<W>;
  };

  void enter(ConfigId items, const WorkFunction<W>& work) {
    assert(items != 0 && (depth_ == 0 || items <= frames_[depth_ - 1].items));
    if (depth_ == frames_.size()) frames_.emplace_back(board_.class_count(), budget_);
    Frame& frame = frames_[depth_++];
    frame.items = items;
    frame.work = &work;
    frame.seen_wins = memo_.wins(items);
    frame.seen_losses = memo_.losses(items);
    frame.skips_asked = !techniques_.skips_last;
    frame.open.clear();
    frame.answers.clear();
    frame.refuted.clear();
    memo_.visitors(items).fetch_add(1, std::memory_order_relaxed);
    if (++states_ % 64 == 0) budget_.advance(64);
  }

  void leave() { memo_.visitors(frames_[--depth_].items).fetch_sub(1, std::memory_order_relaxed); }

  // Looks the work function up among the entries newer than `seen_wins` and `seen_losses`.
  Probe probe(ConfigId items, const WorkFunction<W>& work, const Win<W>* seen_wins = nullptr,
              const Loss<W>* seen_losses = nullptr) {
    const Kernels<W>& kernel = memo_.kernel();
    const W* const weights = work.weights.data();
    const W* const offsets = stepper_.offsets(work, board_.band(items));
    const W* const revealed = memo_.revealed().values(items);
    const W threat = kernel.highest_sum(weights, offsets, work.size(), revealed);
    if (threat > 0) {
      std::size_t at = 0;
      while (weights[at] + revealed[offsets[at]] != threat) ++at;
      return {{nullptr, Refutation<W>{nullptr, {work.cells[at], revealed[offsets[at]]}}}, threat};
    }
    // The entry that ruled out one strategy mostly rules out the next as well.
    std::size_t spoiler = 0;
    for (const Win<W>* win = memo_.wins(items); win != seen_wins; win = win->older) {
      if (weights[spoiler] + win->alpha[offsets[spoiler]] > 0) continue;
      spoiler = kernel.first_positive_sum(weights, offsets, work.size(), win->alpha);
      if (spoiler == work.size()) return {{win, {}}, threat};
    }
    const auto met = [&](const Need<W>& need) { return stepper_.reaches(work, need.cell, 1 - need.beta); };
    for (const Loss<W>* loss = memo_.losses(items); loss != seen_losses; loss = loss->older) {
      if (std::ranges::all_of(loss->needs, met)) return {{nullptr, Refutation<W>{loss}}, threat};
    }
    return {{}, threat};
  }

  // The search's invariant: the entry in a verdict decides the frame's work function.
  bool settles(const Verdict<W>& verdict, const Frame& frame) {
    const WorkFunction<W>& work = *frame.work;
    if (verdict.win != nullptr) return stepper_.highest_end(work, frame.items, verdict.win->alpha) <= 0;
    return std::ranges::all_of(verdict.refutation->needs(), [&](const Need<W>& need) {
      return stepper_.reaches(work, need.cell, 1 - need.beta);
    });
  }

  // Takes the worse end of the range for each of OPT's moves, so a reply that wins this work function wins
  // them all.
  void step(Frame& frame, const Question& question) {
    const bool alg_pays = question.bin_class >= board_.skipped_classes(frame.items);
    stepper_.step(*frame.work, question.bin_class, best_gains<W>(memo_.trial(), question.bins, alg_pays),
                  frame.after[question.bin_class]);
  }

  Survey survey(Frame& frame, ClassId bin_class) {
    Survey found;
    frame.refuted.clear();
    for (const ConfigId reply : board_.replies(frame.items, bin_class)) {
      const auto [verdict, threat] = probe(reply, frame.after[bin_class]);
      if (verdict.win != nullptr) return {verdict.win, {}};
      if (verdict.refutation) {
        frame.refuted.push_back(*verdict.refutation);
      } else if (threat < found.threat) {
        found = {nullptr, reply, threat};
      }
    }
    return found;
  }

  // Works on the frame until it is decided, or a child frame has been entered.
  Verdict<W> advance(Frame& frame) {
    if (frame.seen_wins != memo_.wins(frame.items) || frame.seen_losses != memo_.losses(frame.items)) {
      const Win<W>* const wins = std::exchange(frame.seen_wins, memo_.wins(frame.items));
      const Loss<W>* const losses = std::exchange(frame.seen_losses, memo_.losses(frame.items));
      if (Verdict<W> verdict = probe(frame.items, *frame.work, wins, losses).verdict; verdict.known())
        return verdict;
    }
    if (frame.open.empty()) {
      if (const Loss<W>* loss =
              ask(frame, frame.skips_asked ? 0 : board_.skipped_classes(frame.items), board_.class_count()))
        return lost(loss);
    }
    while (true) {
      while (!frame.open.empty()) {
        Question& question = frame.open.back();
        const Survey found = survey(frame, question.bin_class);
        if (found.reply && defer(frame, *found.reply)) continue;
        if (found.reply) {
          enter(*found.reply, frame.after[question.bin_class]);
          return {};
        }
        const Question settled = question;
        frame.open.pop_back();
        if (const Loss<W>* loss = settle(frame, settled, found.win)) return lost(loss);
      }
      if (const Win<W>* win = conclude(frame)) return {win, {}};
      if (const Loss<W>* loss = ask(frame, 0, board_.skipped_classes(frame.items))) return lost(loss);
    }
  }

  static Verdict<W> lost(const Loss<W>* loss) { return {nullptr, Refutation<W>{loss}}; }

  // Opens a question for each of these classes that the memo cannot answer, the most threatening last.
  const Loss<W>* ask(Frame& frame, ClassId first, ClassId end) {
    for (ClassId bin_class = first; bin_class < end; ++bin_class) {
      Question question{board_.rows().classes()[bin_class], bin_class, 0};
      step(frame, question);
      if (frame.after[bin_class].cells == frame.work->cells &&
          bin_class < board_.skipped_classes(frame.items)) {
        frame.answers.push_back({question.bins, nullptr});  // OPT cannot use the bin either
        continue;
      }
      const Survey found = survey(frame, bin_class);
      if (found.win != nullptr) {
        frame.answers.push_back({question.bins, found.win});
        continue;
      }
      if (const Loss<W>* loss = found.reply ? nullptr : carry_back(frame, question.bins)) return loss;
      question.threat = found.threat;
      frame.open.push_back(question);
    }
    // Ties are common, and taking the smaller bins first then searches the fewest positions.
    std::ranges::sort(frame.open, {}, [&](const Question& open) {
      return std::pair(open.threat, board_.class_count() - open.bin_class);
    });
    return nullptr;
  }

  // Leaves a position to the thread that seems to be in it, while there is other work here.
  bool defer(Frame& frame, ConfigId reply) {
    Question& question = frame.open.back();
    const bool whole_class = question.bins == board_.rows().classes()[question.bin_class];
    if (question.deferred || !whole_class || frame.open.size() == 1 || reply == frame.items ||
        memo_.visitors(reply).load(std::memory_order_relaxed) == 0) {
      return false;
    }
    question.deferred = true;
    std::rotate(frame.open.begin(), frame.open.end() - 1, frame.open.end());
    return true;
  }

  // Without a win, every reply is refuted. That may have taken both ends of the range at once; then the
  // algorithm must be free to answer its sizes differently, so try both ends, and bisect.
  const Loss<W>* settle(Frame& frame, const Question& question, const Win<W>* win) {
    const auto [lo, hi] = question.bins;
    if (win != nullptr) {
      if (question.kept) frame.answers.push_back({question.bins, win});
    } else if (const Loss<W>* loss = carry_back(frame, question.bins)) {
      return loss;
    } else if (lo == hi) {
      throw std::logic_error("a refuted bin gave no loss");
    } else {
      const Size middle = lo + (hi - lo) / 2;
      frame.open.push_back({{middle + 1, hi}, question.bin_class, 0});
      frame.open.push_back({{lo, middle}, question.bin_class, 0});
      if (question.bins == board_.rows().classes()[question.bin_class]) {
        for (const Size end : {lo, hi}) frame.open.push_back({{end, end}, question.bin_class, 0, false});
      }
    }
    if (!frame.open.empty() && frame.open.back().bin_class == question.bin_class)
      step(frame, frame.open.back());
    return nullptr;
  }

  // An answer is the first win that was good enough. The newest wins are often better, and a strategy that is
  // built of better ones settles more work functions.
  void improve(const Frame& frame, Answer& answer) {
    const ClassId bin_class = board_.class_of(answer.bins.lo);
    if (answer.next == nullptr || answer.bins != board_.rows().classes()[bin_class]) return;
    const WorkFunction<W>& work = frame.after[bin_class];
    W best = 1;
    for (const ConfigId reply : board_.replies(frame.items, bin_class)) {
      const W* const offsets = stepper_.offsets(work, board_.band(reply));
      const Win<W>* win = memo_.wins(reply);
      for (int tried = 0; win != nullptr && tried < 4; win = win->older, ++tried) {
        const W end = memo_.kernel().highest_sum(work.weights.data(), offsets, work.size(), win->alpha);
        if (end >= best) continue;
        best = end;
        answer.next = win;
      }
    }
  }

  // The strategy of the frame's answers, if it wins. At first it ignores skipped bins, which mostly does.
  const Win<W>* conclude(Frame& frame) {
    if (techniques_.improve_answers) {
      for (Answer& answer : frame.answers) improve(frame, answer);
    }
    const std::size_t answered = frame.answers.size();
    for (ClassId bin_class = 0; !frame.skips_asked && bin_class < board_.skipped_classes(frame.items);
         ++bin_class) {
      frame.answers.push_back({board_.rows().classes()[bin_class], nullptr});
    }
    sorted_.assign(frame.answers.begin(), frame.answers.end());
    std::ranges::sort(sorted_, {}, [](const Answer& answer) { return answer.bins.lo; });
    const Win<W>* const win = memo_.add_win(frame.items, sorted_, memo_.new_values(frame.items), shifts_);
    if (answered == frame.answers.size()) return win;
    frame.answers.resize(answered);
    frame.skips_asked = true;
    return stepper_.highest_end(*frame.work, frame.items, win->alpha) <= 0 ? win : nullptr;
  }

  const Loss<W>* carry_back(const Frame& frame, BinRange bins) {
    return tracer_.carry_back(frame.items, *frame.work, bins, frame.refuted);
  }

  Memo<W>& memo_;
  const Board& board_;
  Techniques techniques_;
  std::atomic<std::uint64_t>& states_;
  Budget& budget_;
  WorkStepper<W> stepper_;
  LossTracer<W> tracer_;
  CountedDeque<Frame> frames_;  // reused, and never moved
  std::size_t depth_ = 0;

  ShiftCache shifts_;
  std::vector<Answer> sorted_;
};

}  // namespace gridbound
