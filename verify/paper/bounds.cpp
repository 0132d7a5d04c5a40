#include "verify/paper/bounds.hpp"

#include <fmt/core.h>

#include "adversaries/theorem_adversary.hpp"
#include "engine/game/solve.hpp"
#include "engine/model/theorem.hpp"
#include "engine/policies/builtin.hpp"
#include "engine/policies/two_phase.hpp"
#include "engine/ratio/ratio.hpp"

namespace gridbound {

std::vector<std::pair<Count, Count>> default_shapes() {
  return {{24, 6}, {24, 12}, {24, 16}, {24, 20}, {24, 36}};
}

std::vector<Size> default_sizes() {
  return {2, 3, 10, 100, 1'000, 10'000, 1'000'000};
}

std::vector<BoundsCase> default_bounds_cases() {
  std::vector<BoundsCase> cases;
  for (const auto& [small, large] : default_shapes()) {
    for (const Size size : default_sizes()) cases.push_back({size, small, large});
  }
  for (const auto& [small, large] : default_shapes()) {
    for (const Count halves : {1, 4, 8, 12}) {
      cases.push_back({default_sizes().back(), small * halves / 2, large * halves / 2});
    }
  }
  return cases;
}

PolicyBound measure_policy(const Instance& instance, const Policy& policy, Budget& budget) {
  const WorstCase worst = worst_case(instance, policy, budget);
  if (worst.stopped) throw Stopped(*worst.stopped);
  const Ratio limit = theorem_limit(instance.counts()[0], instance.counts()[1]);
  return {worst.witness.value().ratio, largest_excess(*worst.graph, limit, budget), worst.rests_on_promise};
}

Rational limit_ratio(const std::string& policy, Count small, Count large, Budget& budget) {
  const Yardstick large_s{1'000'000'000};
  const Instance instance = Instance::restricted(small, large, large_s.unit);
  const auto make = [&](const Instance& on) { return builtin_policy(policy, on); };
  RatioProof proof = trivial_ratio(instance, large_s, false);
  prove_ratio(
      machine_of(instance, large_s, false, program_of(instance, make, {.tested = false}, budget), budget),
      budget, proof, {.lower = false, .finish_below = 0});
  return proof.upper;
}

BoundsRow measure_bounds(const BoundsCase& of, Budget& budget) {
  const Instance instance = of.instance();
  BoundsRow row{of,
                theorem_limit(of.small, of.large),
                forced_reply(best_replies(instance, budget)).ratio,
                std::nullopt,
                measure_policy(instance, TwoPhasePacker(instance), budget),
                limit_ratio("two-phase", of.small, of.large, budget)};
  if ((of.small + std::int64_t{1}) * (of.large + 1) <= kQuickConfigurations) {
    const Solution solution = solve(instance, budget, {.baseline = false});
    if (solution.stopped) throw Stopped(*solution.stopped);
    row.value = solution.value();
  }
  return row;
}

std::vector<std::string> check_lower_bound(const BoundsRow& row) {
  std::vector<std::string> failures;
  const Wide denominator = Wide{row.limit.denominator()} * row.forced.denominator();
  const Wide gap = Wide{row.limit.numerator()} * row.forced.denominator() -
                   Wide{row.forced.numerator()} * row.limit.denominator();
  if (row.of.small >= 4 && gap * 2 * row.of.size > denominator) {
    failures.push_back(fmt::format("forced, {}, is more than 1/(2S) below the limit", row.forced.text()));
  }
  const Ratio middle = row.value.value_or(row.forced);
  if (row.forced > middle || middle > row.two_phase.worst) {
    failures.emplace_back("forced ≤ value ≤ two-phase does not hold");
  }
  if (row.proven_limit != rational(row.limit))
    failures.push_back("two-phase's competitive ratio is " + fraction_text(row.proven_limit));
  return failures;
}

std::vector<std::string> check_upper_bound(const BoundsRow& row, const std::string& policy,
                                           const PolicyBound& bound) {
  const Size max_bin = row.of.instance().max_bin();
  if (bound.excess <= Ratio(max_bin, 1)) return {};
  return {
      fmt::format("{}'s ALG − limit·OPT reaches {}, above M = {}", policy, bound.excess.decimal(2), max_bin)};
}

}  // namespace gridbound
