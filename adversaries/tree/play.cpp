#include "adversaries/tree/play.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "engine/policies/player.hpp"

namespace gridbound {

std::vector<std::size_t> batches_after(const ScaledTree& tree, std::optional<std::size_t> parent) {
  std::vector<std::size_t> children;
  for (std::size_t node = 0; node < tree.nodes().size(); ++node) {
    if (tree.nodes()[node].parent == parent) children.push_back(node);
  }
  return children;
}

Fork choose_branch(const ScaledTree& tree, const std::vector<ProgramOptimum>& opt,
                   std::optional<std::size_t> parent, Outset outset, Budget& budget) {
  Fork fork{std::move(outset), {}, 0};
  for (const std::size_t node : batches_after(tree, parent)) {
    std::vector<Goal> goals;
    for (std::size_t path = 0; path < tree.paths().size(); ++path) {
      if (std::ranges::count(tree.paths()[path], node) > 0)
        goals.push_back({path, opt[path].value, std::nullopt});
    }
    fork.branches.push_back({node, best_fractional_play(tree, goals, budget, fork.outset).value});
    if (fork.branches.back().forces > fork.branches[fork.taken].forces) fork.taken = fork.branches.size() - 1;
  }
  return fork;
}

std::vector<ForkExample> fork_examples(const ScaledTree& tree, const TreeProof& proof, Budget& budget) {
  std::vector<ForkExample> examples;
  for (std::size_t node = 0; node < tree.nodes().size(); ++node) {
    if (batches_after(tree, node).size() < 2) continue;
    const std::vector<std::size_t> way = tree.way_to(node);
    const auto first = std::ssize(examples);
    const auto add = [&](std::vector<Share> reply, bool is_best) {
      std::erase_if(reply, [&](const Share& share) { return std::ranges::count(way, share.node) == 0; });
      Outset outset{way.size(), {}, 0};
      for (const ScaledTree::Item& item : tree.items()) outset.left.push_back(item.amount);
      for (const auto& [at, packing, amount] : reply) {
        outset.paid += amount * tree.nodes()[at].size.a;
        for (std::size_t kind = 0; kind < packing.size(); ++kind) outset.left[kind] -= amount * packing[kind];
      }
      const auto same = [&](const ForkExample& known) { return known.fork.outset.left == outset.left; };
      if (std::any_of(examples.begin() + first, examples.end(), same)) return;
      examples.push_back(
          {std::move(reply), is_best, choose_branch(tree, proof.opt, node, std::move(outset), budget)});
    };
    add(proof.algorithm.shares, true);
    for (std::size_t path = 0; path < tree.paths().size(); ++path) {
      if (std::ranges::count(tree.paths()[path], node) > 0) add(proof.opt[path].shares, false);
    }
  }
  return examples;
}

Instance instance_of(const ScaledTree& tree, std::int64_t scale) {
  std::vector<ItemKind> items;
  mpz_class multiple = 1;
  for (const ScaledTree::Item& item : tree.items()) multiple = lcm(multiple, item.amount.get_den());
  if (scale % multiple != 0)
    throw InputError("the items are whole only at multiples of " + multiple.get_str());
  for (const ScaledTree::Item& item : tree.items()) {
    const Rational count = item.amount * scale;
    if (count > kMaxItems) throw InputError(fmt::format("there are more than {} items", kMaxItems));
    items.push_back({static_cast<Count>(count.get_num().get_si()), item.size.a});
  }
  return Instance(items, tree.nodes().back().size.a)
      .with_min_bin(tree.min_bin() ? tree.min_bin()->size.a : 1);
}

TreePlay play_tree(const ScaledTree& tree, std::int64_t scale, const Policy& policy, Budget& budget) {
  const Instance instance = instance_of(tree, scale);
  const std::vector<ProgramOptimum> opt = optimum_by_path(tree, budget);
  const Watch watch(budget);
  Player player(instance, policy);
  TreePlay play{};
  std::optional<std::size_t> node;
  for (std::size_t depth = 0; !node || tree.nodes()[*node].amount; ++depth) {
    const std::vector<std::size_t> next = batches_after(tree, node);
    if (next.size() > 1) {
      Outset outset{depth, {}, rational(player.cost(), scale)};
      for (const Count count : player.left()) outset.left.push_back(rational(count, scale));
      play.forks.push_back(choose_branch(tree, opt, node, std::move(outset), budget));
    }
    node = next[next.size() > 1 ? play.forks.back().taken : 0];
    const Rational amount = tree.nodes()[*node].amount.value_or(0) * scale;
    const mpz_class count = (amount.get_num() + amount.get_den() - 1) / amount.get_den();
    if (count + play.bins.length() > 2 * kMaxItems)
      throw InputError(fmt::format("there are more than {} bins", 2 * kMaxItems));
    for (long given = 0; given < count; ++given) {
      budget.check();
      play.bins.add(1, tree.nodes()[*node].size.a);
      try {
        player.offer(tree.nodes()[*node].size.a);
      } catch (const PolicyError& error) {
        throw PolicyError(error.what(), play.bins);
      }
    }
  }
  while (tree.paths()[play.path].back() != node) ++play.path;
  return play;
}

}  // namespace gridbound
