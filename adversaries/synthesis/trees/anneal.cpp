#include "adversaries/synthesis/trees/anneal.hpp"

#include <algorithm>
#include <cmath>

#include "adversaries/synthesis/parameters.hpp"

namespace gridbound {
namespace {

double clutter(const Sketch& sketch) {
  std::size_t parts = 2 * sketch.sizes.size();
  for (const Sketch::Path& path : sketch.paths) parts += 6 + path.rules.size();
  std::int64_t offsets = 0;
  for (const Affine size : sketch.sizes) offsets += std::abs(size.b);
  return parameters::kCostOfPart * static_cast<double>(parts) +
         parameters::kCostOfOffset * static_cast<double>(offsets);
}

}  // namespace

double Annealer::estimate(const Sketch& sketch, double wanted) {
  if (++candidates_ % 16 == 0) budget_.check();
  return estimator_.estimate(sketch, space_, wanted);
}

// The copies of a shared rule are neighbours.
std::vector<double*> Annealer::free_amounts(Sketch& sketch) const {
  std::vector<double*> amounts;
  for (std::size_t kind = 0; kind < sketch.sizes.size() && !space_.keep_amounts; ++kind)
    amounts.push_back(&sketch.amounts[kind]);
  for (std::size_t depth = 0; depth < kMaxRules; ++depth) {
    for (Sketch::Path& path : sketch.paths) {
      if (depth >= path.rules.size() || is_empty(path.rules[depth].packing)) continue;
      if (path.rules[depth].most < kUnlimited) amounts.push_back(&path.rules[depth].most);
    }
  }
  return amounts;
}

// Large trees take fewer steps, so that a chain's time has a bound.
RankedSketch Annealer::anneal(const Sketch& start, int steps) {
  const double hottest = parameters::kAnnealingHeat * std::exp(-parameters::kHeatScales * unit(random_));
  RankedSketch now{start};
  if (const double largest = std::ranges::max(start.amounts); !space_.keep_amounts) {
    for (double* amount : free_amounts(now.sketch)) *amount /= largest;
  }
  now.estimate = estimate(now.sketch);
  const std::uint64_t before = estimator_.work();
  for (int step = 0;; ++step) {
    const double cold = 1 - std::max<double>(step, static_cast<double>(estimator_.work() - before) /
                                                       parameters::kWorkPerStep) /
                                steps;
    if (cold <= 0) return now;
    Sketch next = now.sketch;
    do {
      mutate(next, space_, random_);
    } while (one_in(random_, parameters::kOddsOfAnotherMutation));
    const double wanted = now.estimate - clutter(now.sketch) + clutter(next) +
                          hottest * cold * cold * cold * std::log(unit(random_));
    if (const double value = estimate(next, wanted); value >= wanted && value > 0) now = {next, value};
  }
}

// The exact proof of a tree takes far longer with each part, so those that add nothing go first.
void Annealer::prune(RankedSketch& found) {
  const auto attempt = [&](auto change) {
    Sketch smaller = found.sketch;
    change(smaller);
    const double wanted = found.estimate - parameters::kPruningLoss;
    if (const double value = estimate(smaller, wanted); value >= wanted) found = {smaller, value};
  };
  for (std::size_t path = found.sketch.paths.size(); path-- > 0;)
    attempt([&](Sketch& sketch) { sketch.remove_path(path); });
  for (std::size_t path = 0; path < found.sketch.paths.size(); ++path) {
    for (std::size_t depth = found.sketch.paths[path].rules.size(); depth-- > 0;)
      attempt([&](Sketch& sketch) { sketch.erase_rule(path, depth); });
  }
}

// Random steps in all amounts at once, which grow while they succeed.
void Annealer::polish(RankedSketch& found) {
  double size = parameters::kFirstPolish * std::ranges::max(found.sketch.amounts);
  for (int step = 0; step < parameters::kPolishingSteps && size > 1e-9; ++step) {
    Sketch next = found.sketch;
    double was = -1;
    double change = 0;
    for (double* amount : free_amounts(next)) {
      if (*amount != was) change = one_in(random_, 2) ? 0 : size * (2 * unit(random_) - 1);
      was = std::exchange(*amount, std::max(0.0, *amount + change));
    }
    const double value = estimate(next, found.estimate);
    size *= value > found.estimate + 1e-12 ? parameters::kPolishAfterGain : parameters::kPolishAfterLoss;
    if (value > found.estimate + 1e-12) found = {next, value};
  }
}

RankedSketch Annealer::snap(RankedSketch found) {
  prune(found);
  polish(found);
  RankedSketch best{found.sketch};
  const auto attempt = [&](double gain, auto round) {
    Sketch rounded = found.sketch;
    for (double* amount : free_amounts(rounded)) *amount = round(*amount);
    if (const double value = estimate(rounded, best.estimate); value > best.estimate + gain)
      best = {rounded, value};
  };
  const double largest = std::max(std::ranges::max(found.sketch.amounts), 1e-9);
  for (int grid = 1; grid <= parameters::kFinestSketchGrid; ++grid) {
    if (space_.keep_amounts) {
      attempt(1e-8, [&](double amount) { return std::round(amount * grid) / grid; });
    } else {
      attempt(parameters::kGainOfFinerGrid,
              [&](double amount) { return std::round(amount * grid / largest); });
    }
  }
  return best;
}

}  // namespace gridbound
