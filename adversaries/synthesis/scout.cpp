#include "adversaries/synthesis/scout.hpp"

#include <algorithm>

#include "adversaries/synthesis/allowance.hpp"
#include "adversaries/synthesis/optimal.hpp"
#include "adversaries/synthesis/parameters.hpp"
#include "adversaries/synthesis/trees/graft.hpp"
#include "engine/game/solve.hpp"

namespace gridbound {
namespace {

constexpr Yardstick kScoutYardstick{parameters::kLargeS};

}  // namespace

std::optional<ItemSet> Scout::next_set() {
  if (families_.empty()) return std::nullopt;
  if (visits_ < families_.size()) return families_[visits_++];
  if (promising_.empty() || one_in(random_, parameters::kOddsOfFamily))
    return varied(any_of_list(random_, families_), space_, random_);
  return varied(promising_[early_below(random_, promising_.size())].second, space_, random_);
}

// Small instances mostly have a higher value than the limit, so one that cannot beat the bar is passed over.
// That is a guess, and does not mark the set as spent.
bool Scout::looks_weak(const ItemSet& set, const Rational& bar, Budget& budget) const {
  const auto is_small = [&](Count scale) {
    double configurations = 1;
    for (const ItemSet::Item& item : set.items) configurations *= scale * item.count + 1;
    return configurations <= parameters::kScoutConfigurations;
  };
  Count scale = 0;
  while (is_small(scale + 1)) ++scale;
  if (scale == 0) return false;
  const Ratio at = simplest_near(approximate(bar), 1e-4);
  bool is_weak = false;
  with_allowance(budget, parameters::kGameMemory, [&](Budget& own) {
    is_weak = solve(set.instance(space_, kScoutYardstick, scale), own,
                    {.at = at, .most_positions = parameters::kScoutPositions})
                  .proven.upper <= at;
  });
  return is_weak;
}

std::optional<ProvenTree> Scout::visit(Archive& archive, Budget& budget) {
  const std::optional<ItemSet> set = next_set();
  if (!set) return std::nullopt;
  const std::optional<Affine> least = set->min_bin(space_);
  const std::string name = set->items_text() + " in bins " +
                           (least ? "from " + affine_text(*least) + ' ' : "") + "up to " +
                           affine_text(set->max_bin);
  const Rational bar = archive.trees().front().ratio;
  MatchingPair pair;
  try {
    const auto known = archive.spent_at.find(name);
    if ((known != archive.spent_at.end() && known->second <= bar) || looks_weak(*set, bar, budget))
      return std::nullopt;
    find_matching_pair(set->instance(space_, kScoutYardstick), kScoutYardstick,
                       {.seed = random_(),
                        .rounds = parameters::kScoutRounds,
                        .enough = bar,
                        .with_constant = false,
                        .comparisons = true},
                       budget, pair);
  } catch (const InputError&) {
    return std::nullopt;  // past a limit of the analysis
  }
  if (pair.upper <= std::max(bar, pair.lower)) {
    archive.spent.insert(name);
    archive.spent_at[name] = pair.upper;
  }
  // The set's counts are only a guess at the best proportions.
  ProvenTree found{with_whole_amounts(pair.below.value().tree), pair.lower};
  HuntSpace own = space_;
  own.max_bin = set->max_bin;
  const Outline outline = outline_of(pair.below->scaled, pair.below->proof);
  Grafter grafter(outline, own, random_, budget);
  const RankedOutline freed = grafter.search(grafter.tuned(outline), parameters::kPairGraftWork);
  if (auto better = grafter.proven_tree(freed, budget); better && better->ratio > found.ratio)
    found = std::move(*better);
  promising_.emplace(
      std::ranges::upper_bound(promising_, found.ratio, std::greater(), &std::pair<Rational, ItemSet>::first),
      found.ratio, *set);
  return found;
}

}  // namespace gridbound
