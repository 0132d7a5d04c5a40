#include "engine/curve/piece_proof.hpp"
#include "engine/ratio/worst_chains.hpp"

namespace gridbound {
namespace {

using PieceWalk = ChainWalk<Rational>;
Tuning<Rational> blended(const Machine& machine, const std::vector<std::pair<Amounts, Rational>>& charged) {
  Tuning<Rational> tuning = machine.tuning;
  for (const auto& [counts, charge] : charged)
    tuning.blends.push_back({{counts.small, counts.large}, charge});
  return tuning;
}

ChainOptimum<Rational> solved(const Machine& machine, const Tuning<Rational>& tuning, const StepSet& set,
                              Budget& budget) {
  return solve_chain(machine, tuning, set, estimate_chain(machine, approximate(tuning), set, budget), budget);
}

class PieceCover {
 public:
  PieceCover(const Machine& machine, const Piece& piece, Budget& budget)
      : machine_(machine),
        formula_(piece.formula),
        ends_{piece.from.per_item(), piece.to.per_item()},
        budget_(budget) {}

  // Pairs of weights that cover the set, with the ratios of the two ends.
  std::optional<PieceWalk::Argument> argument_for(const StepSet& set) const {
    std::array<PieceWalk::Argument, 2> layers;
    Rational cross;
    for (const std::size_t end : {0, 1}) {
      auto found = weights_at(end, set);
      if (!found) return weights_against(end, set);
      layers.at(end) = std::move(found->first);
      cross += dot(formula_.denominator, ends_.at(end)) * found->second;
    }
    return cross <= 0 ? std::optional(paired(layers[0], layers[1])) : std::nullopt;
  }

 private:
  static PieceWalk::Argument paired(const PieceWalk::Argument& first, const PieceWalk::Argument& second) {
    PieceWalk::Argument pairs;
    for (const Weights<Rational>& one : first) {
      for (const Weights<Rational>& other : second) pairs.insert(pairs.end(), {one, other});
    }
    return pairs;
  }

  // Weights for the ratio at this end, and the least excess that they leave at the other. This is
  // Dinkelbach's iteration: the other end's items are charged that excess, and a solution that is still above
  // the ratio raises it.
  std::optional<std::pair<PieceWalk::Argument, Rational>> weights_at(std::size_t end,
                                                                     const StepSet& set) const {
    constexpr int kLeastExcess = -1'000;  // per item, in units of M; for a set that has no run there
    const Rational ratio = formula_.at(ends_.at(end));
    for (Rational excess = kLeastExcess;;) {
      const ChainOptimum<Rational> optimum = solved(
          machine_, blended(machine_, {{ends_.at(end), 0}, {ends_.at(1 - end), excess}}), set, budget_);
      if (optimum.prices.ratio <= ratio) return std::pair(PieceWalk::argument_of(optimum, ratio), excess);
      if (optimum.supplies[1] == 0) return std::nullopt;
      excess += (optimum.prices.ratio - ratio) / optimum.supplies[1];
    }
  }

  // At a jump, a set may be worse at one end and have no run inside the piece. These weights show that it has
  // none.
  std::optional<PieceWalk::Argument> weights_against(std::size_t end, const StepSet& set) const {
    Tuning<Rational> tuning = blended(machine_, {{ends_.at(end), 0}, {ends_.at(1 - end), -1}});
    tuning.weighs_alg = false;
    const ChainOptimum<Rational> optimum = solved(machine_, tuning, set, budget_);
    if (optimum.prices.ratio > 0) return std::nullopt;
    PieceWalk::Argument twice;
    for (const Weights<Rational>& weights : PieceWalk::argument_of(optimum, 0))
      twice.insert(twice.end(), 2, weights);
    return twice;
  }

  const Machine& machine_;
  Formula formula_;
  std::array<Amounts, 2> ends_;
  Budget& budget_;
};

}  // namespace

ChainOptimum<Rational> solve_chain_at(const Machine& machine, const Amounts& counts, const StepSet& chain,
                                      Budget& budget) {
  return solved(machine, blended(machine, {{counts, 0}}), chain, budget);
}

std::pair<StepSet, Rational> worst_chain_at(const Machine& machine, const Amounts& counts, Budget& budget) {
  std::pair<StepSet, Rational> worst({}, 0);
  const auto take = [&](const StepSet& set, const ChainOptimum<Rational>& optimum) {
    if (optimum.prices.ratio > worst.second) worst = {set, optimum.prices.ratio};
    return worst.second;
  };
  walk_chains(machine, blended(machine, {{counts, 0}}), 0, {take}, budget);
  return worst;
}

std::optional<Invariant> invariant_on(const Machine& machine, const Piece& piece, Budget& budget) {
  const PieceCover cover(machine, piece, budget);
  const double in_the_middle = approximate(piece.formula.at(piece.middle()));
  const auto settle = [&](const StepSet& set, const ChainOptimum<double>& estimate, bool whole) {
    return !whole && estimate.prices.ratio > in_the_middle + kEstimateError ? std::nullopt
                                                                            : cover.argument_for(set);
  };
  PieceWalk walk(machine, machine.tuning, budget, 2);
  if (!walk.run(approximate(blended(machine, {{piece.middle(), 0}})), settle)) return std::nullopt;
  return invariant_of(machine, walk, budget);
}

}  // namespace gridbound
