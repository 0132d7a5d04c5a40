#include "adversaries/tree/prove.hpp"

#include "adversaries/tree/binding_paths.hpp"
#include "engine/lp/exact_lp.hpp"
#include "engine/model/tasks.hpp"

namespace gridbound {
namespace {

constexpr std::size_t kPathsInOneProgram = 3;

// Yao's principle, by cutting planes: choose the weights that are best against the replies seen so far, and
// add the best reply to those, until it is no better. There are finitely many vertices, so this ends.
void find_weights(const ScaledTree& tree, std::vector<Goal> goals, TreeProof& proof, RationalInterval& known,
                  Budget& budget) {
  ExactLp game(budget);
  SparseVector total;
  for (std::size_t path = 0; path < goals.size(); ++path) total.emplace_back(game.add_column(0), 1);
  const ExactLp::Index bound = game.add_column(-1);
  game.add_row(total, true, 1);
  while (true) {
    SparseVector reply{{bound, 1}};
    for (const Goal& goal : goals)
      reply.emplace_back(goal.path, -cost_on(tree, goal.path, proof.algorithm.shares) / goal.opt);
    game.add_row(reply, false, 0);
    const LpSolution best = game.solve();
    known.upper = std::min(known.upper, best.primal[bound]);
    proof.weights.assign(best.primal.begin(), best.primal.begin() + bound);
    for (Goal& goal : goals) goal.weight = proof.weights[goal.path];
    proof.algorithm = best_fractional_play(tree, goals, budget);
    known.lower = std::max(known.lower, proof.ratio());
    if (proof.ratio() == best.primal[bound]) return;
  }
}

}  // namespace

RationalInterval trivial_interval(const ScaledTree& tree) {
  Rational items;
  Rational volume;
  for (const ScaledTree::Item& item : tree.items()) {
    items += item.amount;
    volume += item.amount * item.size.a;
  }
  return {1, items * tree.nodes().back().size.a / volume};
}

// OPT is the same program on one path alone; Corollary 7.5 lets its packing be other than thrifty.
std::vector<ProgramOptimum> optimum_by_path(const ScaledTree& tree, Budget& budget) {
  std::vector<ProgramOptimum> optima(tree.paths().size());
  const Rational unit = tree.nodes().back().size.a;
  parallel_tasks(std::size_t{0}, optima.size(), [&](std::size_t path) {
    ProgramOptimum found = best_fractional_play(tree, {{path, unit, std::nullopt}}, budget);
    optima[path] = {found.value * unit, std::move(found.shares), {}};
  });
  return optima;
}

TreeProof prove(const ScaledTree& tree, Algorithms algorithms, Budget& budget, RationalInterval& known) {
  known = trivial_interval(tree);
  TreeProof proof{optimum_by_path(tree, budget), {}, {}};
  std::vector<Goal> goals;
  for (std::size_t path = 0; path < tree.paths().size(); ++path)
    goals.push_back({path, proof.opt[path].value, std::nullopt});
  const bool randomized = algorithms == Algorithms::kRandomized;
  RationalInterval deterministic = known;
  RationalInterval& narrowed = randomized ? deterministic : known;
  proof.algorithm = goals.size() > kPathsInOneProgram
                        ? play_by_binding_paths(tree, goals, budget, narrowed)
                        : best_fractional_play(tree, goals, budget, {}, &narrowed);
  if (randomized) find_weights(tree, goals, proof, known, budget);
  known = {proof.ratio(), proof.ratio()};
  return proof;
}

TreeProof prove(const ScaledTree& tree, Algorithms algorithms, Budget& budget) {
  RationalInterval known;
  return prove(tree, algorithms, budget, known);
}

}  // namespace gridbound
