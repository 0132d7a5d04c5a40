#include "engine/game/round.hpp"

#include <tbb/info.h>
#include <tbb/task_arena.h>

#include "engine/game/best_line.hpp"
#include "engine/game/searcher.hpp"
#include "engine/game/strategies.hpp"
#include "engine/model/tasks.hpp"

namespace gridbound {
namespace {

template <class W>
class RoundIn final : public Round {
 public:
  RoundIn(const Board& board, Ratio trial, const Strategies& known, Kernel kernel, Budget& budget)
      : board_(board), trial_(trial), kernel_(kernel), budget_(budget) {
    known_start_ = restart(known);
    known_algorithm_ = known.algorithm;
  }

  Decision decide(Wide slack) override {
    const Wide additive = Wide{trial_.denominator()} * board_.instance().additive();
    const ConfigId full = board_.lattice().full();
    const auto [win, refutation] =
        settle(full, LeadStepper<W>(board_, kernels<W>(kernel_)).start(static_cast<W>(-additive - slack)));
    if (win == nullptr)
      return {refutation.value().needs().front().beta - additive, exported({{full, *refutation}})};
    last_win_ = win;
    // The start's cell is the last of its band.
    return {win->alpha[board_.band(full).size() - 1] - additive, nullptr};
  }

  std::vector<Exchange> best_line() override {
    BestLine<W> walk(board_, trial_, kernels<W>(kernel_),
                     [&](ConfigId items, const Lead<W>& lead) { return settle(items, lead).win != nullptr; });
    std::vector<Exchange> line = walk.play();
    walk.close(memo_->revealed(), line);
    return line;
  }

  std::shared_ptr<const std::vector<PolicyState>> algorithm(Budget& budget) override {
    // A round that only confirms the strategy that it was given need not write it out again.
    if (last_win_ == nullptr) return algorithm_;
    algorithm_ = last_win_ == known_start_
                     ? known_algorithm_
                     : std::make_shared<std::vector<PolicyState>>(export_wins<W>({last_win_}, budget));
    last_win_ = nullptr;
    return algorithm_;
  }

  std::uint64_t states() const override {
    std::uint64_t total = earlier_states_;
    for (const Searcher<W>& searcher : searchers_) total += searcher.states();
    return total;
  }
  std::uint64_t memo_drops() const override { return drops_; }

 private:
  // A search that needs more drops than this is thrashing, and had better stop at the budget.
  static constexpr int kMostDrops = 64;

  std::shared_ptr<const AdversaryStrategy> exported(
      const std::vector<std::pair<ConfigId, Refutation<W>>>& roots) {
    return std::make_shared<AdversaryStrategy>(export_losses(*memo_, roots, budget_));
  }

  // Returns the last of the algorithm's states.
  const Win<W>* restart(const Strategies& known) {
    earlier_states_ = states();
    searchers_.clear();
    memo_.reset();
    memo_.emplace(board_, trial_, kernel_, budget_);
    const Win<W>* const last = known.algorithm ? import_wins(*known.algorithm, *memo_, budget_) : nullptr;
    if (known.adversary) import_losses(*known.adversary, *memo_, budget_);
    for (int thread = 0; thread < searcher_count(board_.instance()); ++thread) {
      searchers_.emplace_back(*memo_, budget_);
    }
    kept_bytes_ = budget_.memory_used();
    return last;
  }

  Verdict<W> settle(ConfigId items, const Lead<W>& lead) {
    for (int drops = 0;; ++drops) {
      if (const Verdict<W> verdict = search(items, lead, drops < kMostDrops); verdict.known()) return verdict;
      drop_unneeded();
    }
  }

  // No verdict means that memory is short. The last fifth of the budget is left for exporting; and a drop
  // is only worth it if it can free a good part.
  Verdict<W> search(ConfigId items, const Lead<W>& lead, bool may_drop) {
    const std::size_t limit = budget_.memory_limit();
    const std::size_t crowded = may_drop && kept_bytes_ < limit / 10 * 7 ? limit / 5 * 4 : limit;
    for (Searcher<W>& searcher : searchers_) searcher.unwind();
    std::atomic<bool> over{false};
    Verdict<W> verdict;
    const auto stop = [&] { return over.load(std::memory_order_relaxed) || budget_.memory_used() > crowded; };
    const auto work = [&](std::size_t thread) {
      try {
        const Verdict<W> found = searchers_[thread].decide(items, lead, stop);
        if (!over.exchange(true)) verdict = found;
      } catch (...) {
        over = true;
        throw;
      }
    };
    // The tasks are no more than the threads, so each gets its own.
    parallel_tasks(std::size_t{0}, searchers_.size(), work);
    return verdict;
  }

  void drop_unneeded() {
    std::vector<const Win<W>*> wins;
    std::vector<Refutation<W>> refutations;
    for (const Searcher<W>& searcher : searchers_) searcher.list_needed(wins, refutations);
    std::vector<std::pair<ConfigId, Refutation<W>>> losses;
    for (const Refutation<W>& refutation : refutations) {
      if (refutation.loss != nullptr) losses.emplace_back(refutation.loss->items, refutation);
    }
    algorithm(budget_);
    known_start_ = nullptr;
    restart({std::make_shared<std::vector<PolicyState>>(export_wins(wins, budget_)),
             losses.empty() ? nullptr : exported(losses)});
    ++drops_;
  }

  const Board& board_;
  Ratio trial_;
  Kernel kernel_;
  Budget& budget_;
  std::optional<Memo<W>> memo_;
  std::deque<Searcher<W>> searchers_;
  const Win<W>* known_start_ = nullptr;
  std::shared_ptr<const std::vector<PolicyState>> known_algorithm_;
  const Win<W>* last_win_ = nullptr;
  std::shared_ptr<const std::vector<PolicyState>> algorithm_;
  std::uint64_t earlier_states_ = 0;
  std::size_t kept_bytes_ = 0;
  std::uint64_t drops_ = 0;
};

}  // namespace

int searcher_count(const Instance& instance) {
  return instance.has_paper_sizes()
             ? 1
             : std::min(tbb::this_task_arena::max_concurrency(), tbb::info::default_concurrency());
}

std::unique_ptr<Round> Round::open(const Board& board, Ratio trial, const Strategies& known, Kernel kernel,
                                   Budget& budget) {
  // A slack is at most a weight, and the keys of cells share the kernels' lanes.
  const Wide bound = std::max<Wide>(2 * weight_bound(board.instance(), trial), board.spare_bits());
  return with_weight_type(bound, [&]<class W>(W) -> std::unique_ptr<Round> {
    return std::make_unique<RoundIn<W>>(board, trial, known, kernel, budget);
  });
}

}  // namespace gridbound
