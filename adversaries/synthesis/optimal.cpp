#include "adversaries/synthesis/optimal.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <numeric>

#include "adversaries/synthesis/anneal.hpp"
#include "adversaries/synthesis/guidance.hpp"
#include "adversaries/synthesis/simplify.hpp"
#include "adversaries/synthesis/tuner.hpp"
#include "engine/model/tasks.hpp"

namespace gridbound {
namespace {

constexpr std::size_t kTreeChains = 4;
constexpr std::size_t kStrategyTries = 4;
constexpr std::size_t kMostPhases = 4;
constexpr int kPatience = 25;  // rounds

class PairSearch {
 public:
  PairSearch(const Instance& instance, Yardstick yardstick, const OptimalOptions& options, Budget& budget,
             MatchingPair& pair)
      : instance_(instance),
        yardstick_(yardstick),
        options_(options),
        budget_(budget),
        pair_(pair),
        drafts_(instance, yardstick, budget) {
    space_ = {.most_sizes = instance.kinds(),
              .max_bin = yardstick.affine(instance.max_bin()),
              .keep_sizes = true,
              .keep_amounts = true,
              .hair = yardstick.affine(1)};
    if (instance.min_bin() > 1) space_.min_bin = yardstick.affine(instance.min_bin());
    for (std::size_t kind = 0; kind < instance.kinds(); ++kind) {
      blank_.sizes.push_back(yardstick.affine(instance.sizes()[kind]));
      blank_.amounts[kind] = instance.counts()[kind];
    }
    blank_.paths.emplace_back();
  }

  void run() {
    pair_.rounds = options_.rounds_before;
    BatchTree trivial = tree_for(blank_);
    trivial.paths = {{}};
    keep(prove_tree(options_.tree.value_or(trivial)));
    keep(options_.strategy.value_or(PhasedStrategy{{item_count(instance_.counts()), 1}, {{}}}));
    best_ = {drafts_.draft_of(*pair_.above->machine->strategy), approximate(pair_.upper)};
    leader_ = {options_.tree ? sketch_of(pair_.below->scaled, pair_.below->proof) : blank_,
               approximate(pair_.lower)};
    for (int idle = 0; !pair_.tight() && pair_.upper > options_.enough &&
                       (options_.rounds ? pair_.rounds < *options_.rounds : idle < kPatience);
         ++idle) {
      budget_.begin_stage(fmt::format("round {}, proven {} to {}", pair_.rounds + 1,
                                      decimal_text(pair_.lower), decimal_text(pair_.upper)));
      const Rational gap = pair_.upper - pair_.lower;
      play_round();
      ++pair_.rounds;
      if (options_.on_round) options_.on_round(pair_);
      if (pair_.upper - pair_.lower < gap * rational(19, 20)) idle = -1;
    }
  }

 private:
  struct RankedDraft {
    Draft draft;
    double ratio;
  };

  void play_round() {
    std::vector<std::optional<MatchingPair::Below>> trees(kTreeChains);
    std::vector<RankedSketch> sketches(kTreeChains);
    std::vector<RankedDraft> drafts(kStrategyTries);
    std::vector<std::vector<Sketch>> hints(kStrategyTries);
    parallel_jobs(kTreeChains + kStrategyTries, [&](std::size_t task) {
      const Watch watch(budget_);
      std::seed_seq seeds{options_.seed & 0xFFFFFFFFU, options_.seed >> 32U, pair_.rounds,
                          std::uint64_t{task}};
      const std::size_t at = task / 2;
      if (task % 2 == 0) {
        drafts[at] = try_strategy(at, seeds, hints[at]);
      } else {
        trees[at] = try_tree(at, seeds, sketches[at]);
      }
    });
    for (auto& tree : trees) {
      if (tree) keep(std::move(*tree));
    }
    leader_ = std::max(leader_, std::ranges::max(sketches, {}, &RankedSketch::estimate),
                       [](const auto& a, const auto& b) { return a.estimate + 1e-9 < b.estimate; });
    // A further phase has to earn its place.
    const auto cost = [](const RankedDraft& ranked) {
      return ranked.ratio + 1e-6 * static_cast<double>(ranked.draft.phases.size());
    };
    const std::size_t winner = std::ranges::min_element(drafts, {}, cost) - drafts.begin();
    hints_ = hints[winner];
    runner_up_ = drafts[(winner + 1 + pair_.rounds % (kStrategyTries - 1)) % kStrategyTries].draft;
    if (cost(drafts[winner]) < cost(best_)) best_ = drafts[winner];
    const double lower = approximate(pair_.lower);
    if (best_.ratio - lower < 0.85 * (std::min(approximate(pair_.upper), simplified_from_) - lower) ||
        (best_.ratio < lower + 1e-7 && !pair_.tight())) {
      simplified_from_ = best_.ratio;
      keep(drafts_.strategy_of(
          simplified(best_.draft, best_.ratio + std::max(1e-10, 0.03 * (best_.ratio - lower)))));
    }
  }

  Draft simplified(const Draft& draft, double allowed) const {
    for (std::size_t phase = draft.phases.size(); phase-- > 0 && draft.phases.size() > 1;) {
      Tuner shorter(drafts_, without_phase(draft, phase), budget_);
      shorter.descend(80, allowed - 1e-10);
      if (shorter.ratio() <= allowed) return simplified(shorter.draft(), allowed);
    }
    Tuner tuner(drafts_, draft, budget_);
    tuner.simplify(allowed);
    return tuner.draft();
  }

  static Draft without_phase(Draft draft, std::size_t phase) {
    draft.phases.erase(draft.phases.begin() + static_cast<std::ptrdiff_t>(phase));
    draft.phases.front().from.clear();
    return draft;
  }

  // Starts from the best draft or another, with a phase split in two or some shares drawn anew.
  RankedDraft try_strategy(std::size_t at, std::seed_seq& seeds, std::vector<Sketch>& hints) const {
    std::mt19937_64 random(seeds);
    const auto unit = [&] { return (static_cast<double>(random() >> 11U) + 1) * 0x1p-53; };
    Draft draft = at == 3 && runner_up_ ? *runner_up_ : best_.draft;
    if (at == 2) draft.phases.resize(1);
    if (draft.phases.size() == kMostPhases || (draft.phases.size() > 2 && random() % 2 == 0))
      draft = without_phase(draft, random() % draft.phases.size());
    for (std::size_t splits = pair_.rounds == 0
                                  ? at / 2
                                  : (at == 2 ? 1 + random() % 2 : std::min<std::size_t>(1, random() % 4));
         splits > 0; --splits) {
      const std::size_t phase = random() % draft.phases.size();
      const std::size_t counter = random() % 3 == 0 ? instance_.kinds() : random() % instance_.kinds();
      const double most = counter == instance_.kinds()
                              ? 0.4
                              : 1.0 * instance_.counts()[counter] / item_count(instance_.counts());
      draft.phases.insert(draft.phases.begin() + static_cast<std::ptrdiff_t>(phase) + 1,
                          {{{counter, most * (0.05 + 0.75 * unit())}}, draft.phases[phase].shares});
    }
    const double noise = at == 2 || pair_.rounds == 0 ? unit() : unit() * unit() * unit();
    for (Draft::Phase& phase : draft.phases) {
      for (const DraftSpace::Choice& choice : drafts_.choices()) {
        const std::span shares(&phase.shares[choice.first], choice.packings.size());
        for (double& share : shares) share += noise * unit() * unit();
        const double total = std::reduce(shares.begin(), shares.end());
        for (double& share : shares) share /= total;
      }
    }
    // The ratio may jump where a share leaves 0, so no small step finds a phase that always prefers one side.
    if (draft.phases.size() > 1 && random() % 3 == 0) {
      std::vector<double>& shares =
          draft.phases[draft.phases.size() - 1 - (random() % 4 == 0 ? 1 : 0)].shares;
      const bool smaller = random() % 2 == 0;
      std::ranges::fill(shares, 0);
      for (const DraftSpace::Choice& choice : drafts_.choices())
        shares[choice.first + (smaller ? choice.packings.size() - 1 : 0)] = 1;
    }
    if (at == 1 || random() % 3 == 0)
      adopt_best_reply(drafts_, pair_.below->scaled, pair_.below->proof, draft);
    Tuner tuner(drafts_, draft, budget_);
    tuner.descend(300, approximate(pair_.lower));
    const std::vector<ChainOptimum<double>> families = tuner.worst_families();
    while (hints.size() < 24)
      hints.push_back(
          sketch_from_families(tuner.machine(), drafts_.tuning_of(tuner.draft()), families, blank_, random));
    return {tuner.draft(), tuner.ratio()};
  }

  std::optional<MatchingPair::Below> try_tree(std::size_t at, std::seed_seq& seeds,
                                              RankedSketch& found) const {
    if (best_.ratio < approximate(pair_.lower) + 1e-7) return std::nullopt;
    Annealer annealer(space_, seeds, budget_);
    Sketch start = at == 3 ? blank_ : leader_.sketch;
    if (at == 1 || at == 2) {
      RankedSketch hinted{blank_};
      Estimator estimator(budget_);
      for (std::size_t hint = at - 1; hint < hints_.size(); hint += 2) {
        if (const double value = estimator.estimate(hints_[hint], space_); value > hinted.estimate)
          hinted = {hints_[hint], value};
      }
      start = hinted.sketch;
    }
    found = annealer.snap(annealer.anneal(start, 6'000));
    if (found.estimate < approximate(pair_.lower) + 1e-9) return std::nullopt;
    const std::optional<ProvenTree> tree =
        proven_candidate(tree_for(found.sketch), Algorithms::kDeterministic, budget_);
    return tree ? std::optional(prove_tree(tree->tree)) : std::nullopt;
  }

  // A sketch for one S has its sizes as costs, and a tree has them as constants.
  BatchTree tree_for(const Sketch& sketch) const {
    BatchTree tree = tree_of(sketch, space_);
    if (!yardstick_.is_limit()) for_each_size(tree, [](Affine& size) { size = {0, size.a}; });
    return tree;
  }

  MatchingPair::Below prove_tree(const BatchTree& tree) const {
    const ScaledTree scaled(tree, std::nullopt);
    const auto same = [&](const ScaledTree::Item& item, const Count count) { return item.amount == count; };
    if (!std::ranges::equal(scaled.items(), instance_.counts(), same) ||
        !std::ranges::equal(scaled.items(), blank_.sizes, {}, &ScaledTree::Item::size) ||
        scaled.nodes().back().size != space_.max_bin ||
        (scaled.min_bin() ? std::optional(scaled.min_bin()->size) : std::nullopt) != space_.min_bin) {
      throw InputError("the tree to go on from is for other items or bins");
    }
    return {tree, scaled, prove(scaled, Algorithms::kDeterministic, budget_)};
  }

  void keep(MatchingPair::Below below) {
    if (pair_.below && below.proof.ratio() <= pair_.lower) return;
    pair_.lower = below.proof.ratio();
    pair_.below = std::move(below);
    require_order();
  }

  void keep(PhasedStrategy strategy) {
    MatchingPair::Above above{
        std::make_shared<Machine>(machine_of(instance_, yardstick_, false, std::move(strategy), budget_)),
        trivial_ratio(instance_, yardstick_, false)};
    const std::optional<Rational> to_beat = pair_.above ? std::optional(pair_.upper) : std::nullopt;
    prove_ratio(*above.machine, budget_, above.proof,
                {.lower = false, .finish_below = options_.with_constant ? to_beat : 0});
    if (pair_.above && above.proof.upper >= pair_.upper) return;
    pair_.upper = above.proof.upper;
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
  DraftSpace drafts_;
  HuntSpace space_;
  Sketch blank_;
  RankedSketch leader_;
  RankedDraft best_;
  std::optional<Draft> runner_up_;
  std::vector<Sketch> hints_;
  double simplified_from_ = std::numeric_limits<double>::infinity();
};

}  // namespace

void find_matching_pair(const Instance& instance, Yardstick yardstick, const OptimalOptions& options,
                        Budget& budget, MatchingPair& pair) {
  if (instance.kinds() > kMaxHuntSizes)
    throw InputError(fmt::format("there are more than {} sizes", kMaxHuntSizes));
  const Watch watch(budget);
  pair.upper = trivial_ratio(instance, yardstick, false).upper;
  PairSearch(instance, yardstick, options, budget, pair).run();
}

}  // namespace gridbound
