#include "adversaries/synthesis/trees/tree_search.hpp"

#include <algorithm>
#include <ranges>

#include "adversaries/synthesis/parameters.hpp"
#include "engine/model/tasks.hpp"

namespace gridbound {

TreeSearch::TreeSearch(const Instance& instance, Yardstick yardstick, Budget& budget)
    : yardstick_(yardstick),
      budget_(budget),
      space_{.most_sizes = instance.kinds(),
             .max_bin = yardstick.affine(instance.max_bin()),
             .keep_sizes = true,
             .keep_amounts = true,
             .hair = yardstick.affine(1)} {
  if (instance.min_bin() > 1) space_.min_bin = yardstick.affine(instance.min_bin());
  for (std::size_t kind = 0; kind < instance.kinds(); ++kind) {
    items_.sizes.push_back(yardstick.affine(instance.sizes()[kind]));
    items_.amounts.at(kind) = instance.counts()[kind];
  }
}

// An outline for one S has its sizes as costs, and a tree has them as constants.
BatchTree TreeSearch::tree_for(const Outline& outline) const {
  BatchTree tree = tree_of(outline, space_);
  if (!yardstick_.is_limit()) for_each_size(tree, [](Affine& size) { size = {0, size.a}; });
  return tree;
}

BatchTree TreeSearch::trivial() const {
  return tree_for(items_);
}

bool TreeSearch::suits(const ScaledTree& tree) const {
  const auto same = [](const ScaledTree::Item& item, double amount) { return item.amount == amount; };
  return std::ranges::equal(tree.items(), std::span(items_.amounts).first(items_.sizes.size()), same) &&
         std::ranges::equal(tree.items(), items_.sizes, {}, &ScaledTree::Item::size) &&
         tree.nodes().back().size == space_.max_bin &&
         (tree.min_bin() ? std::optional(tree.min_bin()->size) : std::nullopt) == space_.min_bin;
}

void TreeSearch::start_from(const ScaledTree& tree, const TreeProof& proof) {
  best_ = {outline_of(tree, proof), 0};
}

std::optional<TreeSearch::Find> TreeSearch::play_round(std::uint64_t seed, std::uint64_t round) {
  std::vector<RankedOutline> found(parameters::kTreeRoles.size());
  parallel_jobs(found.size(), [&](std::size_t at) {
    std::mt19937_64 random = dice_for(seed, round, at);
    Grafter grafter(items_, space_, random, budget_);
    RankedOutline start = best_;
    if (parameters::kTreeRoles.at(at) == parameters::TreeRole::kReadOffGame) {
      start = grafter.read_off(items_, budget_);
    } else if (best_.estimate == 0) {
      start = grafter.tuned(best_.outline);
    }
    found[at] = grafter.search(std::move(start), parameters::kPairGraftWork);
  });
  const RankedOutline& winner = *std::ranges::min_element(found, outranks);
  if (winner.estimate == 0 || !outranks(winner, best_)) return std::nullopt;
  best_ = winner;

  std::mt19937_64 random;
  Grafter grafter(items_, space_, random, budget_);
  const BatchTree best = tree_for(grafter.finished(best_, parameters::kExactRounding).outline);
  const auto is_simple = [](const Batch& batch) {
    return batch.amount.get_den() <= parameters::kSimpleDenominator;
  };
  if (std::ranges::all_of(best.paths | std::views::join, is_simple)) return Find{best, best_.estimate, true};
  return Find{tree_for(grafter.finished(best_, parameters::kRoundingLoss).outline), best_.estimate, false};
}

}  // namespace gridbound
