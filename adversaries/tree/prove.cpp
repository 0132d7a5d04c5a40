#include "adversaries/tree/prove.hpp"

#include "adversaries/tree/exact_lp.hpp"

namespace gridbound {
namespace {

// Yao's principle, by cutting planes: choose the weights that are best against the replies seen so far, and
// add the best reply to those, until it is no better. There are finitely many vertices, so this ends.
void find_weights(const ScaledTree& tree, std::vector<Goal> goals, TreeProof& proof, Budget& budget) {
  const std::size_t bound = goals.size();  // the variable after the weights
  LinearProgram game{bound + 1, {{bound, -1}}, {{{}, true, 1}}};
  for (const Goal& goal : goals) game.rows[0].terms[goal.path] = 1;
  while (true) {
    LinearProgram::Row reply{{{bound, 1}}, false, 0};
    for (const Goal& goal : goals)
      reply.terms[goal.path] = -cost_on(tree, goal.path, proof.algorithm.shares) / goal.opt;
    game.rows.push_back(std::move(reply));
    const LpSolution best = solve_exactly(game);
    proof.weights.assign(best.primal.begin(), best.primal.end() - 1);
    for (Goal& goal : goals) goal.weight = proof.weights[goal.path];
    proof.algorithm = best_fractional_play(tree, goals, budget);
    if (proof.ratio() == best.primal[bound]) return;
  }
}

}  // namespace

// OPT is the same program on one path alone; Corollary 7.5 lets its packing be other than thrifty.
TreeProof prove(const ScaledTree& tree, Algorithms algorithms, Budget& budget) {
  TreeProof proof;
  std::vector<Goal> goals;
  for (std::size_t path = 0; path < tree.paths().size(); ++path) {
    proof.opt.push_back(best_fractional_play(tree, {{path, 1, std::nullopt}}, budget));
    goals.push_back({path, proof.opt.back().value, std::nullopt});
  }
  proof.algorithm = best_fractional_play(tree, goals, budget);
  if (algorithms == Algorithms::kRandomized) find_weights(tree, goals, proof, budget);
  return proof;
}

}  // namespace gridbound
