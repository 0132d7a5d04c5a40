#include "engine/game/solve.hpp"

#include <fmt/core.h>
#include <tbb/parallel_invoke.h>
#include <tbb/task_arena.h>

#include <limits>

#include "engine/game/line.hpp"
#include "engine/game/round.hpp"
#include "engine/game/solve_plain.hpp"
#include "engine/model/theorem.hpp"
#include "engine/policies/builtin.hpp"

namespace gridbound {
namespace {

constexpr const char* kUntrue = "the interval to resume from is not true";

// The simplest fraction between two of the eighths of the interval, unless they are too close to tell apart.
std::optional<Ratio> simple_within(const Interval& interval, int from, int to) {
  constexpr Wide kUnit = Wide{1} << 48U;
  const Wide start = kUnit * interval.lower.numerator() / interval.lower.denominator() + 1;
  const Wide width = kUnit * interval.upper.numerator() / interval.upper.denominator() - start;
  if (width < 8 || start + width >= kUnit << 14U) return std::nullopt;
  return simplest_between({start + width * from / 8, kUnit}, {start + width * to / 8, kUnit});
}

// Closes the interval from both ends. A round keeps one trial ratio, and so one memo, and bisects on the
// weight that the algorithm is allowed. The best adversary that it finds mostly guarantees the value itself,
// which the next round, starting from both strategies, only has to confirm.
class Solver {
 public:
  Solver(const Instance& instance, Budget& budget, const SolveOptions& options, Solution& solution)
      : instance_(instance),
        budget_(budget),
        options_(options),
        solution_(solution),
        proven_(solution.proven) {}

  void run() {
    if (const std::optional<Ratio> guess = guessed_value()) {
      bisect(*guess, ask_beside_baseline(*guess));
    } else {
      adopt(baseline());
      if (options_.at && *options_.at >= proven_.upper) return;
      list_moves();
      if (options_.at) {
        const Ratio least = trivial_interval(instance_).lower;
        decide(std::max(*options_.at, least), *options_.at < least ? -1 : 0);
        return;
      }
      // Two-phase is nearly optimal on the restricted problem. Small terms keep the weights narrow.
      const auto first = options_.known && proven_.lower < options_.known->lower
                             ? std::min(options_.known->lower, proven_.upper)
                         : instance_.is_restricted() ? simple_within(proven_, 7, 8)
                                                     : simple_within(proven_, 2, 5);
      if (first) bisect(*first);
    }
    if (instance_.has_paper_sizes()) measure_algorithm();
    while (!solution_.value()) bisect(proven_.lower);
    if (!solution_.algorithm && !best_algorithm_ && !round_has_best_) decide(proven_.upper, 0);
    if (!solution_.adversary) decide(proven_.lower, -1);
    if (!solution_.adversary || !(solution_.algorithm || best_algorithm_ || round_has_best_))
      throw InputError(kUntrue);
    // A single searcher finds the same strategies on every run, and so the same play.
    if (instance_.has_paper_sizes()) {
      finish(budget_);
      solution_.line =
          replay_line(instance_, play_of(*solution_.adversary, *solution_.algorithm), proven_.lower, budget_);
    } else {
      open_round(proven_.lower);
      solution_.line = replay_line(instance_, round_->best_line(), proven_.lower, budget_);
    }
  }

  // Puts the algorithm's best strategy in the solution, also after a stop.
  void finish(Budget& budget) {
    close_round(budget);
    if (!best_algorithm_) return;
    solution_.algorithm = std::make_shared<PolicyGraph>(graph_of(instance_, *best_algorithm_));
    best_algorithm_ = nullptr;
  }

 private:
  WorstCase baseline() const {
    const auto policy = builtin_policy(instance_.has_paper_sizes() ? "two-phase" : "fullest", instance_);
    return worst_case(instance_, *policy, budget_, {.kernel = options_.kernel});
  }

  void list_moves() {
    budget_.begin_stage("listing the moves");
    board_.emplace(instance_, options_.every_reply ? Choices::kThrifty : sufficient_choices(instance_),
                   budget_);
  }

  // A large restricted instance has a value near the theorems' limit, so its search need not wait for the
  // baseline.
  std::optional<Ratio> guessed_value() const {
    if (options_.at || options_.known || !instance_.is_restricted() || instance_.additive() > 0 ||
        instance_.sizes()[0] < 50 || std::ranges::min(instance_.counts()) < 100) {
      return std::nullopt;
    }
    const Ratio limit = theorem_limit(instance_.counts()[0], instance_.counts()[1]);
    return simplest_between(limit, {Wide{limit.numerator()} * 501, Wide{limit.denominator()} * 500});
  }

  // One thread searches, and the others sweep the baseline. Its result is taken afterwards, however many
  // there are.
  Wide ask_beside_baseline(Ratio trial) {
    WorstCase worst;
    Wide weight = 0;
    std::optional<Stopped> stopped;
    const auto sweep = [&] { worst = baseline(); };
    const auto search = [&] {
      stopped = until_stopped([&] {
        const Watch watch(budget_);
        list_moves();
        open_round(trial);
        weight = ask(0);
      });
    };
    if (tbb::this_task_arena::max_concurrency() > 1) {
      tbb::parallel_invoke(sweep, search);
    } else {
      sweep();
      search();
    }
    adopt(worst);
    if (stopped) throw Stopped(*stopped);
    return weight;
  }

  void open_round(Ratio trial) {
    if (round_ && trial == trial_) return;
    close_round(budget_);
    begin_stage();
    trial_ = trial;
    round_ = Round::open(*board_, trial, known_, options_.kernel, budget_);
  }

  void close_round(Budget& budget) {
    if (!round_) return;
    if (auto algorithm = round_->algorithm(budget)) known_.algorithm = std::move(algorithm);
    if (std::exchange(round_has_best_, false)) best_algorithm_ = known_.algorithm;
    solution_.states += round_->states();
    solution_.memo_drops += round_->memo_drops();
    round_.reset();
  }

  void begin_stage() {
    budget_.begin_stage(fmt::format("value {} to {}", proven_.lower.decimal(6), proven_.upper.decimal(6)));
    budget_.advance(solution_.states + (round_ ? round_->states() : 0));
  }

  void decide(Ratio trial, Wide slack) {
    open_round(trial);
    ask(slack);
  }

  // The first question is whether the trial ratio holds, so a round always ends the search or raises its
  // lower end. The others find the game's weight to a thousandth.
  void bisect(Ratio trial, std::optional<Wide> first_answer = std::nullopt) {
    open_round(trial);
    Wide low = std::min<Wide>(0, weight_of(proven_.lower));
    Wide high = std::max<Wide>(1, weight_of(proven_.upper));
    for (Wide slack = 0; !solution_.value(); slack = low + (high - 1 - low) / 2) {
      const Wide weight = first_answer ? *std::exchange(first_answer, std::nullopt) : ask(slack);
      (weight > slack ? low : high) = weight;
      if (high - low <= std::max(low, -high) / 1000) break;
    }
  }

  // The round's algorithm is often optimal already. A sweep shows that on all threads, and keeps a few levels
  // where a memo would keep them all.
  void measure_algorithm() {
    close_round(budget_);
    if (!known_.algorithm || solution_.value()) return;
    auto graph = std::make_shared<const PolicyGraph>(graph_of(instance_, *known_.algorithm));
    if (largest_excess(*graph, proven_.lower, budget_) > Ratio(instance_.additive(), 1)) return;
    solution_.algorithm = std::move(graph);
    best_algorithm_ = nullptr;
    narrow({proven_.lower, proven_.lower});
  }

  // About the weight of a play with this ratio in which OPT wastes nothing.
  Wide weight_of(Ratio ratio) const {
    const Wide volume = instance_.volume(instance_.counts());
    return volume * ratio.numerator() / ratio.denominator() * trial_.denominator() -
           volume * trial_.numerator();
  }

  Wide ask(Wide slack) {
    begin_stage();
    const auto [weight, adversary] = round_->decide(slack);
    if (adversary) {
      known_.adversary = adversary;
      adopt(adversary);
    } else if (const std::optional<Ratio> upper = upper_bound(weight); upper && *upper <= proven_.upper) {
      solution_.algorithm = nullptr;
      round_has_best_ = true;  // a later win in this round has less weight, and so proves the bound too
      narrow({proven_.lower, *upper});
    }
    return weight;
  }

  // If q·(ALG − d) − p·OPT is at most the weight, the ratio is at most (p + weight/OPT) / q. OPT is at least
  // the items' volume, and at most M per item. Rounding up keeps the terms small.
  std::optional<Ratio> upper_bound(Wide weight) const {
    const Configuration& items = instance_.counts();
    const Cost opt = weight > 0 ? instance_.volume(items) : item_count(items) * instance_.max_bin();
    const Wide alg =
        (Wide{trial_.numerator()} * opt + weight + trial_.denominator() - 1) / trial_.denominator();
    if (alg > std::numeric_limits<Cost>::max()) return weight > 0 ? std::nullopt : std::optional(trial_);
    return weight > 0 ? Ratio(alg, opt) : std::min(trial_, Ratio(alg, opt));
  }

  void adopt(const WorstCase& baseline) {
    if (baseline.stopped) throw Stopped(*baseline.stopped);
    const Ratio ratio = solution_.baseline.emplace(baseline.witness.value().ratio);
    if (ratio > proven_.upper) return;
    solution_.algorithm = baseline.graph;
    round_has_best_ = false;
    narrow({proven_.lower, ratio});
  }

  void adopt(const std::shared_ptr<const AdversaryStrategy>& adversary) {
    const Ratio guarantee = adversary->guarantee();
    if (guarantee < proven_.lower) return;
    solution_.adversary = adversary;
    narrow({guarantee, proven_.upper});
  }

  void narrow(Interval interval) {
    if (interval.lower > interval.upper) throw InputError(kUntrue);
    proven_ = interval;
    if (options_.on_interval) options_.on_interval(interval);
  }

  const Instance& instance_;
  Budget& budget_;
  const SolveOptions& options_;
  Solution& solution_;
  Interval& proven_;
  std::optional<Board> board_;
  Strategies known_;
  Ratio trial_;
  std::unique_ptr<Round> round_;
  // The strategy that proves the upper end is in the open round, or here, or in the solution.
  bool round_has_best_ = false;
  std::shared_ptr<const std::vector<PolicyState>> best_algorithm_;
};

}  // namespace

Interval trivial_interval(const Instance& instance) {
  const Cost volume = instance.volume(instance.counts());
  return {instance.ratio(volume, volume),
          instance.ratio(item_count(instance.counts()) * instance.max_bin(), volume)};
}

Solution solve(const Instance& instance, Budget& budget, const SolveOptions& options) {
  static_cast<void>(Lattice(instance, kMaxSolveConfigurations));
  Solution solution;
  solution.proven = trivial_interval(instance);
  if (options.method == Method::kFast) {
    const Watch watch(budget);
    Solver solver(instance, budget, options, solution);
    solution.stopped = until_stopped([&] { solver.run(); });
    // Writing out the best strategy so far gets a moment, and the memory that the search has left.
    Budget afterwards(
        {.time = std::chrono::milliseconds(400), .memory = budget.memory_limit() / 4 + (16U << 20U)});
    if (solution.stopped) {
      until_stopped([&] { solver.finish(afterwards); });
    } else {
      solution.stopped = until_stopped([&] { solver.finish(budget); });
    }
    return solution;
  }
  solution.stopped = until_stopped([&] {
    solution.line = plain_best_play(instance, budget, solution.states);
    solution.proven = {solution.line->ratio, solution.line->ratio};
    if (options.on_interval) options.on_interval(solution.proven);
  });
  return solution;
}

}  // namespace gridbound
