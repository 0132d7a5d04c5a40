#include "engine/ratio/worst_chains.hpp"

namespace gridbound {

void walk_chains(const Machine& machine, const Tuning<Rational>& tuning, Rational bar,
                 const ChainVisitor& visitor, Budget& budget) {
  using Walk = ChainWalk<Rational>;
  bool wants_bound = visitor.bound != nullptr;
  const auto settle = [&](const StepSet& set, const ChainOptimum<double>& estimate,
                          bool whole) -> std::optional<Walk::Argument> {
    const bool is_root = std::exchange(wants_bound, false);
    if (!whole && !is_root && estimate.prices.ratio > approximate(bar) + kEstimateError) return std::nullopt;
    const ChainOptimum<Rational> optimum = solve_chain(machine, tuning, set, estimate, budget);
    if (is_root) visitor.bound(optimum.prices.ratio);
    if (!whole && optimum.prices.ratio > bar) return std::nullopt;
    bar = visitor.take(set, optimum);
    return Walk::argument_of(optimum, std::max(optimum.prices.ratio, bar));
  };
  Walk(machine, tuning, budget).run(approximate(tuning), settle);
}

}  // namespace gridbound
