#include "engine/game/round.hpp"

#include <tbb/info.h>
#include <tbb/task_arena.h>

#include "engine/game/best_line.hpp"
#include "engine/game/level_pass.hpp"
#include "engine/game/searcher.hpp"
#include "engine/game/strategies.hpp"
#include "engine/model/tasks.hpp"

namespace gridbound {
namespace {

template <class W>
class RoundIn final : public Round {
 public:
  RoundIn(const Board& board, Ratio trial, const SolveOptions& options, Effort& effort, Budget& budget)
      : board_(board), trial_(trial), options_(options), effort_(effort), budget_(budget) {
    restart();
  }

  void learn(const Strategies& known) override {
    if (known.algorithm) import_wins(*known.algorithm, *memo_, budget_);
    if (known.adversary) import_losses(*known.adversary, *memo_, budget_);
    kept_bytes_ = budget_.memory_used();
  }

  Decision pass() override { return won(LevelPass<W>(*memo_, budget_).run()); }

  std::optional<Decision> quick_loss(Wide slack) override {
    const std::uint64_t end =
        effort_.states + std::min<std::uint64_t>(kQuickPositions, board_.lattice().size() / 16);
    std::optional<Refutation<W>> best;
    for (; slack < 0; slack = weight_of(*best) * 3 / 4) {
      const Verdict<W> verdict = searchers_.front().decide(board_.lattice().full(), start(slack),
                                                           [&] { return effort_.states >= end; });
      if (!verdict.refutation) break;
      best = verdict.refutation;
    }
    return best ? std::optional(lost(*best)) : std::nullopt;
  }

  Decision decide(Wide slack) override {
    const auto [win, refutation] = settle(board_.lattice().full(), start(slack));
    Decision decision = win != nullptr ? won(win) : lost(refutation.value());
    assert((decision.weight <= slack) == (win != nullptr));
    return decision;
  }

  std::vector<Exchange> best_line() override {
    const auto wins = [&](ConfigId items, const WorkFunction<W>& work) {
      return settle(items, work).win != nullptr;
    };
    return BestLine<W>(*memo_, wins, budget_).play();
  }

 private:
  // A search that needs more drops than this is thrashing, and had better stop at the budget.
  static constexpr int kMostDrops = 64;
  static constexpr std::uint64_t kQuickPositions = 300;
  // After a good level pass, a question visits a tenth of the configurations or fewer, along lines that other
  // threads would only repeat. They join for good once one question has taken more than this.
  static constexpr std::uint64_t kLeastAlone = 1'000;
  static constexpr std::uint64_t kConfigurationsPerPosition = 4;

  Wide additive() const { return Wide{trial_.denominator()} * board_.instance().additive(); }

  WorkFunction<W> start(Wide slack) { return searchers_.front().start(static_cast<W>(-additive() - slack)); }
  Wide weight_of(const Refutation<W>& start) const { return start.needs().front().beta - additive(); }

  Decision lost(const Refutation<W>& start) {
    return {weight_of(start), {nullptr, export_losses(*memo_, {{board_.lattice().full(), start}}, budget_)}};
  }

  // The start's cell is the last of its band.
  Decision won(const Win<W>* win) {
    return {win->alpha[board_.band(win->items).size() - 1] - additive(),
            {export_wins<W>(*memo_, {win}, budget_), nullptr}};
  }

  void restart() {
    searchers_.clear();
    memo_.reset();
    memo_.emplace(board_, trial_, options_.kernel, budget_);
    searchers_.emplace_back(*memo_, options_.techniques, effort_.states, budget_);
    kept_bytes_ = budget_.memory_used();
  }

  Verdict<W> settle(ConfigId items, const WorkFunction<W>& work) {
    for (int drops = 0;;) {
      // The last fifth of the budget is left for exporting; and a drop is only worth it if it can free a good
      // part.
      const std::size_t limit = budget_.memory_limit();
      const std::size_t crowded = drops < kMostDrops && kept_bytes_ < limit / 10 * 7 ? limit / 5 * 4 : limit;
      if (const Verdict<W> verdict = search(items, work, crowded); verdict.known()) return verdict;
      if (budget_.memory_used() > crowded) {
        drop_unneeded();
        ++drops;
      } else {
        effort_.is_long = true;
      }
    }
  }

  // Threads beyond the CPUs would only repeat each other.
  // No verdict means that the search has become long, or that more than `crowded` bytes are in use.
  Verdict<W> search(ConfigId items, const WorkFunction<W>& work, std::size_t crowded) {
    const std::uint64_t alone =
        std::max<std::uint64_t>(kLeastAlone, board_.lattice().size() / kConfigurationsPerPosition);
    const int threads = std::min(tbb::this_task_arena::max_concurrency(), tbb::info::default_concurrency());
    while (effort_.is_long && options_.techniques.join_threads && std::ssize(searchers_) < threads) {
      searchers_.emplace_back(*memo_, options_.techniques, effort_.states, budget_);
    }

    std::atomic<bool> over{false};
    Verdict<W> verdict;
    const std::uint64_t before = effort_.states;
    const auto stop = [&] {
      if (effort_.states > options_.most_positions) throw Stopped(StopReason::kTime, "too many positions");
      return over.load(std::memory_order_relaxed) || budget_.memory_used() > crowded ||
             (!effort_.is_long && effort_.states - before >= alone);
    };

    // The tasks are no more than the threads, so each gets its own.
    parallel_jobs(searchers_.size(), [&](std::size_t thread) {
      try {
        const Verdict<W> found = searchers_[thread].decide(items, work, stop);
        if (!over.exchange(true)) verdict = found;
      } catch (...) {
        over = true;
        throw;
      }
    });
    return verdict;
  }

  void drop_unneeded() {
    std::vector<const Win<W>*> wins{memo_->wins(0)};
    std::vector<std::pair<ConfigId, Refutation<W>>> losses;
    for (const Searcher<W>& searcher : searchers_) searcher.list_needed(wins, losses);
    const Strategies needed{export_wins(*memo_, wins, budget_), export_losses(*memo_, losses, budget_)};
    restart();
    learn(needed);
    ++effort_.memo_drops;
  }

  const Board& board_;
  Ratio trial_;
  const SolveOptions& options_;
  Effort& effort_;
  Budget& budget_;
  std::optional<Memo<W>> memo_;
  std::deque<Searcher<W>> searchers_;
  std::size_t kept_bytes_ = 0;
};

}  // namespace

std::unique_ptr<Round> Round::open(const Board& board, Ratio trial, const SolveOptions& options,
                                   Effort& effort, Budget& budget) {
  // A slack is at most a weight, and the keys of cells share the kernels' lanes.
  const Wide bound = std::max<Wide>(2 * weight_bound(board.instance(), trial), board.spare_bits());
  return with_weight_type(bound, [&]<class W>(W) -> std::unique_ptr<Round> {
    return std::make_unique<RoundIn<W>>(board, trial, options, effort, budget);
  });
}

}  // namespace gridbound
