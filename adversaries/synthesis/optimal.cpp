#include "adversaries/synthesis/optimal.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "adversaries/synthesis/parameters.hpp"
#include "adversaries/synthesis/strategies/exact_finish.hpp"
#include "adversaries/synthesis/strategies/strategy_search.hpp"
#include "adversaries/synthesis/trees/tree_search.hpp"

namespace gridbound {
namespace {

// Runs the two searches in turn, and proves what they find.
class PairSearch {
 public:
  PairSearch(const Instance& instance, Yardstick yardstick, const OptimalOptions& options, Budget& budget,
             MatchingPair& pair)
      : instance_(instance),
        yardstick_(yardstick),
        options_(options),
        budget_(budget),
        pair_(pair),
        trees_(instance, yardstick, budget),
        strategies_(instance, yardstick, options.comparisons, budget) {}

  void run() {
    pair_.rounds = options_.rounds_before;
    keep(options_.tree.value_or(trees_.trivial()));
    const PhasedStrategy largest_first{{item_count(instance_.counts()), 1}, {{}}};
    keep(
        proof_of(options_.program ? Strategy(*options_.program) : options_.strategy.value_or(largest_first)));
    trees_.start_from(pair_.below.value().scaled, pair_.below->proof);
    strategies_.start_from(*pair_.above.value().machine->program, approximate(pair_.upper));
    goal_ = approximate(pair_.lower);
    for (int idle = 0;
         !is_over() && (options_.rounds ? pair_.rounds < *options_.rounds : idle < parameters::kPatience);
         ++idle) {
      budget_.begin_stage(fmt::format("round {}, proven {} to {}", pair_.rounds + 1,
                                      decimal_text(pair_.lower), decimal_text(pair_.upper)));
      const Rational gap = pair_.upper - pair_.lower;
      const std::uint64_t own_round = pair_.rounds - options_.rounds_before;
      if (own_round < parameters::kEarlyRounds || own_round % parameters::kRoundsPerTreeSearch == 0)
        search_trees();
      if (!is_over()) search_strategies();
      ++pair_.rounds;
      if (options_.on_round) options_.on_round(pair_);
      if (pair_.upper - pair_.lower < gap - gap / parameters::kPartsOfGap) idle = -1;
    }
  }

 private:
  bool is_over() const { return pair_.tight() || pair_.nearly_tight || pair_.upper <= options_.enough; }

  void search_trees() {
    const std::optional<TreeSearch::Find> found = trees_.play_round(options_.seed, pair_.rounds);
    const std::optional<ProvenTree> simplest =
        found ? proven_candidate(found->tree, Algorithms::kDeterministic, budget_) : std::nullopt;
    if (!simplest) return;
    keep(simplest->tree);
    const double lower = approximate(pair_.lower);
    goal_is_exact_ =
        found->is_exact || found->estimate - lower < 1e-11 || found->estimate - lower > parameters::kMet;
    goal_ = goal_is_exact_ ? lower : found->estimate;
    note_gap();
  }

  void search_strategies() {
    const double before = strategies_.estimate();
    strategies_.play_round(options_.seed, pair_.rounds,
                           {pair_.below.value().scaled, pair_.below->proof, goal_});
    const double gap = strategies_.estimate() - goal_;
    const bool meets = gap < parameters::kRoundingLoss;
    if (!meets && (strategies_.estimate() == before ||
                   gap > (1 - parameters::kWorthProving) * (approximate(pair_.upper) - goal_)))
      return;
    const double allowed = meets ? goal_ + (goal_is_exact_ ? parameters::kNoise : parameters::kRoundingLoss)
                                 : strategies_.estimate() + parameters::kGivenForSimplicity * gap;
    // Simplifying takes long. A run that stops meanwhile has the draft as it is, and so has one that needs no
    // more.
    std::optional<MatchingPair::Above> rough = proof_of(strategies_.rough());
    std::optional<Strategy> simplest;
    const std::optional<Stopped> stopped = until_stopped([&] {
      if (rough && rough->proof.upper <= options_.enough) return;
      simplest = strategies_.simplest(meets ? goal_ : allowed - parameters::kNoise, allowed);
      keep(proof_of(simplest));
    });
    if (approximate(pair_.upper) > allowed + parameters::kMet) keep(std::move(rough));
    if (stopped) throw Stopped(*stopped);
    if (meets && simplest && goal_is_exact_ && !is_over())
      keep(proof_of(finished_exactly(instance_, yardstick_, *simplest, pair_.lower, budget_)));
    if (meets) strategies_.distrust(goal_ + 10 * parameters::kMet);
    note_gap();
  }

  void note_gap() {
    pair_.nearly_tight = !goal_is_exact_ && !pair_.tight() && pair_.upper - pair_.lower < parameters::kMet;
  }

  // Of two trees that force the same, the later is the smaller.
  void keep(const BatchTree& tree) {
    ScaledTree scaled(tree, std::nullopt);
    if (!trees_.suits(scaled)) throw InputError("the tree to go on from is for other items or bins");
    TreeProof proof = prove(scaled, Algorithms::kDeterministic, budget_);
    if (pair_.below && proof.ratio() < pair_.lower) return;
    pair_.lower = proof.ratio();
    pair_.below = {tree, std::move(scaled), std::move(proof)};
    require_order();
  }

  std::optional<MatchingPair::Above> proof_of(const std::optional<Strategy>& strategy) const {
    if (!strategy) return std::nullopt;
    MatchingPair::Above above{
        std::make_shared<Machine>(machine_of(instance_, yardstick_, *strategy, budget_)),
        trivial_ratio(instance_, yardstick_, false)};
    const std::optional<Rational> to_beat = pair_.above ? std::optional(pair_.upper) : std::nullopt;
    prove_ratio(*above.machine, budget_, above.proof,
                {.lower = false, .finish_below = options_.with_constant ? to_beat : 0});
    return above;
  }

  void keep(std::optional<MatchingPair::Above> above) {
    if (!above || (pair_.above && above->proof.upper >= pair_.upper)) return;
    pair_.upper = above->proof.upper;
    pair_.above = std::move(above);
    require_order();
  }

  void require_order() const {
    if (pair_.lower > pair_.upper)
      throw std::logic_error("a tree forces more than a strategy's proven ratio");
  }

  const Instance& instance_;
  Yardstick yardstick_;
  const OptimalOptions& options_;
  Budget& budget_;
  MatchingPair& pair_;
  TreeSearch trees_;
  StrategySearch strategies_;
  double goal_ = 1;  // what the best tree forces before it is rounded
  bool goal_is_exact_ = true;
};

}  // namespace

void find_matching_pair(const Instance& instance, Yardstick yardstick, const OptimalOptions& options,
                        Budget& budget, MatchingPair& pair) {
  if (instance.kinds() > kMaxHuntSizes)
    throw InputError(fmt::format("there are more than {} sizes", kMaxHuntSizes));
  pair.upper = trivial_ratio(instance, yardstick, false).upper;
  PairSearch(instance, yardstick, options, budget, pair).run();
}

}  // namespace gridbound
