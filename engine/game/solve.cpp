#include "engine/game/solve.hpp"

#include <fmt/core.h>

#include <cassert>

#include "engine/game/bisection.hpp"
#include "engine/game/bounds.hpp"
#include "engine/game/line.hpp"
#include "engine/game/solve_plain.hpp"
#include "engine/model/tasks.hpp"
#include "engine/model/theorem.hpp"
#include "engine/policies/builtin.hpp"

namespace gridbound {
namespace {

// Closes the interval from both ends. A round keeps one trial ratio, and so one memo, and finds the game's
// weight there. Its adversary mostly guarantees the value itself, which a sweep of its algorithm or the next
// round only confirms.
class Solver {
 public:
  Solver(const Instance& instance, const SolveOptions& options, Bounds& bounds, Effort& effort,
         Budget& budget)
      : instance_(instance),
        options_(options),
        bounds_(bounds),
        effort_(effort),
        budget_(budget),
        hint_(options.known.value_or(trivial_interval(instance))),
        board_(instance,
               options.techniques.reasonable_replies ? sufficient_choices(instance) : Choices::kThrifty,
               budget) {}

  // No play has a ratio below the trivial one, so the adversary's strategy for that refutes any less.
  void decide(Ratio ratio) {
    const Ratio least = trivial_interval(instance_).lower;
    open_round(std::max(ratio, least));
    ask(ratio < least ? -1 : 0);
  }

  // The tables and the level pass, which use all threads.
  void open() { open_round(first_trial(), hint_.lower != hint_.upper); }

  Replay find_value() {
    if (!round_) open();
    for (const int slack : {-1, 0}) {
      if (hint_.lower == hint_.upper && !bounds_.closed()) ask(slack);
    }
    bisect();
    // More than 1% below the value, the weight favours adversaries that let OPT waste. The upper end is then
    // the better guess.
    if (!bounds_.closed() &&
        100 * weight_of(bounds_.lower()) > Wide{instance_.volume(instance_.counts())} * trial_.numerator()) {
      open_round(bounds_.upper());
      ask(-1);
      bisect();
    }
    while (!bounds_.closed() && !sweep_closes()) {
      open_round(bounds_.lower());
      ask(0);  // so a round closes the interval, or raises its lower end
      bisect();
    }
    return replay_line(instance_, line_of_play(), bounds_.lower(), budget_);
  }

 private:
  Ratio first_trial() const {
    const Ratio likely = likely_ratio(instance_);
    const Ratio low = std::clamp(hint_.lower, bounds_.lower(), bounds_.upper());
    const Ratio high = std::clamp(hint_.upper, low, bounds_.upper());
    return low <= likely && likely <= high ? likely : simplest_between(low, high);
  }

  // Until threads join, the strategies are the same on every run, and so is their play.
  std::vector<Exchange> line_of_play() {
    // A trivial end has no strategy yet.
    if (!bounds_.proofs().algorithm || !bounds_.proofs().adversary || effort_.is_long)
      open_round(bounds_.lower());
    if (!bounds_.proofs().algorithm) ask(0);
    if (!bounds_.proofs().adversary) ask(-1);
    return effort_.is_long ? round_->best_line()
                           : play_of(*bounds_.proofs().adversary, *bounds_.proofs().algorithm);
  }

  // With `early_bound`, an easy question comes before the long work, so that a run that stops has a real
  // lower end.
  void open_round(Ratio trial, bool early_bound = false) {
    if (round_ && trial == trial_) return;
    round_.reset();
    begin_stage();
    trial_ = trial;
    round_ = Round::open(board_, trial, options_, effort_, budget_);
    const Strategies known = options_.techniques.carry_over ? latest_ : Strategies{};
    if (const auto quick = early_bound ? round_->quick_loss(weight_of(bounds_.lower())) : std::nullopt)
      take(*quick);
    // A good level pass is off by about a quarter of the smallest item.
    const Wide unit = trial.denominator();
    bisection_ = {weight_of(bounds_.lower()) - 1, weight_of(bounds_.upper()) + 1,
                  unit * instance_.sizes()[0] / 4, unit};
    if (options_.techniques.level_pass && !known.algorithm) bisection_.start_at(take(round_->pass()));
    round_->learn(known);
  }

  void begin_stage() {
    budget_.begin_stage(
        fmt::format("value {} to {}", bounds_.lower().decimal(6), bounds_.upper().decimal(6)));
    budget_.advance(effort_.states);
  }

  void bisect() {
    while (!bounds_.closed() && !bisection_.done()) ask(bisection_.slack(!effort_.is_long));
  }

  void ask(Wide slack) {
    begin_stage();
    bisection_.record(slack, take(round_->decide(slack)));
  }

  Wide take(const Decision& decision) {
    if (decision.winner.adversary) {
      bounds_.offer(latest_.adversary = decision.winner.adversary);
    } else {
      bounds_.offer(latest_.algorithm = decision.winner.algorithm, trial_, decision.weight);
    }
    return decision.weight;
  }

  // A sweep keeps a few levels where a round keeps them all. After a long search, the line needs that round
  // anyway.
  bool sweep_closes() {
    if (!options_.techniques.final_sweep || effort_.is_long || !latest_.algorithm ||
        trial_ == bounds_.lower())
      return false;
    round_.reset();
    if (largest_excess(*latest_.algorithm, bounds_.lower(), budget_) <= Ratio(instance_.additive(), 1)) {
      bounds_.offer(latest_.algorithm, bounds_.lower());
    }
    return bounds_.closed();
  }

  // About the weight of a play with this ratio in which OPT wastes nothing.
  Wide weight_of(Ratio ratio) const {
    const Wide volume = instance_.volume(instance_.counts());
    return volume * ratio.numerator() / ratio.denominator() * trial_.denominator() -
           volume * trial_.numerator();
  }

  const Instance& instance_;
  const SolveOptions& options_;
  Bounds& bounds_;
  Effort& effort_;
  Budget& budget_;
  Interval hint_;
  Board board_;
  Ratio trial_;
  std::unique_ptr<Round> round_;
  Bisection bisection_;
  Strategies latest_;  // the best at the round's ratio, which need not be the best for the bounds
};

void search(const Instance& instance, const SolveOptions& options, Budget& budget, Solution& solution) {
  Bounds bounds(instance, options, solution, budget);
  Effort effort;
  WorstCase baseline;
  Reservation baseline_memory(budget);
  const auto sweep = [&] {
    if (!options.baseline) return baseline.stopped;
    const auto policy = builtin_policy(instance.has_paper_sizes() ? "two-phase" : "fullest", instance);
    baseline = worst_case(instance, *policy, budget, {.kernel = options.kernel});
    if (baseline.stopped) return baseline.stopped;
    solution.baseline = baseline.witness.value().ratio;
    return baseline.stopped = until_stopped([&] { baseline_memory.grow(baseline.graph->bytes()); });
  };
  std::optional<Solver> solver;
  const auto attempt = [&](const auto& work) {
    solution.stopped = until_stopped([&] {
      if (!solver) budget.begin_stage("listing the moves");
      work(solver ? *solver : solver.emplace(instance, options, bounds, effort, budget));
    });
    if (solution.stopped || solution.line) solver.reset();
    return solution.stopped;
  };
  const auto play = [&] { return attempt([&](Solver& game) { solution.line = game.find_value(); }); };
  if (options.at) {
    sweep();  // it may answer the question by itself
    if (!solution.baseline || *options.at < *solution.baseline)
      attempt([&](Solver& game) { game.decide(*options.at); });
  } else if (attempt([](Solver& game) { game.open(); })) {
    sweep();
  } else {
    side_by_side(play, sweep);  // the sweep fills the threads that the depth-first search leaves idle
  }
  baseline_memory.shrink(baseline_memory.bytes());
  solution.states = effort.states;
  solution.memo_drops = effort.memo_drops;
  if (!solution.stopped) solution.stopped = baseline.stopped;
  if (solution.baseline && (*solution.baseline < bounds.upper() || !solution.algorithm)) {
    until_stopped([&] { bounds.offer(baseline.graph, *solution.baseline); });
  }
}

// After a stop, this gets a moment, and the memory that the search has left.
void answer_every_reply(Solution& solution, Budget& budget) {
  Budget afterwards(
      {.time = std::chrono::milliseconds(400), .memory = budget.memory_limit() / 4 + (16U << 20U)});
  const auto reasonable = std::exchange(solution.adversary, nullptr);
  const std::optional<Stopped> stopped = until_stopped([&] {
    solution.adversary = std::make_shared<AdversaryStrategy>(
        reasonable->against_every_reply(solution.stopped ? afterwards : budget));
  });
  if (!solution.stopped) solution.stopped = stopped;
  assert(stopped || solution.adversary->guarantee() >= solution.proven.lower);
}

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
    search(instance, options, budget, solution);
    if (options.every_reply && solution.adversary && solution.adversary->replies() != Choices::kThrifty)
      answer_every_reply(solution, budget);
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
