#include "adversaries/hunt/hunt.hpp"

#include <fmt/core.h>
#include <tbb/parallel_for.h>

#include <cmath>

#include "adversaries/hunt/estimate.hpp"

namespace gridbound {
namespace {

constexpr std::size_t kChains = 8;
constexpr int kStepsPerChain = 20'000;
constexpr int kFinestGrid = 120;
constexpr double kGain = 1e-6;

struct Ranked {
  Sketch sketch;
  double estimate = 0;
};

// Parts that do nothing slow every estimate, and would pile up at no other cost.
double clutter(const Sketch& sketch) {
  std::size_t parts = 2 * sketch.sizes.size();
  for (const Sketch::Path& path : sketch.paths) parts += 3 + path.trunk.size() + path.rules.size();
  return 2e-5 * static_cast<double>(parts);
}

// Scales the amounts so that the largest is `unit`. On a grid, they become whole.
Sketch rescaled(Sketch sketch, double unit, bool on_grid) {
  std::size_t depth = 0;
  for (const Sketch::Path& path : sketch.paths) depth = std::max(depth, path.trunk.size());
  std::fill(sketch.trunk.begin() + static_cast<std::ptrdiff_t>(depth), sketch.trunk.end(), 0);
  const double largest = std::max({std::ranges::max(sketch.trunk), std::ranges::max(sketch.spare), 1e-9});
  const auto scale = [&](double& amount) {
    if (amount < kUnlimited) amount = on_grid ? std::round(amount * unit / largest) : amount * unit / largest;
  };
  std::ranges::for_each(sketch.trunk, scale);
  std::ranges::for_each(sketch.spare, scale);
  for (Sketch::Path& path : sketch.paths) {
    for (Sketch::Rule& rule : path.rules) scale(rule.most);
  }
  return sketch;
}

class Chain {
 public:
  Chain(const HuntSpace& space, std::seed_seq& seeds, const Budget& budget)
      : space_(space), random_(seeds), budget_(budget) {}

  double estimate(const Sketch& sketch, double wanted = 0) {
    const std::optional<Layout> layout = lay_out(sketch, space_);
    return layout ? estimator_.estimate(*layout, space_.algorithms, wanted) : 0;
  }

  // Cools from a random temperature to nearly none, and returns where it ends.
  Ranked anneal(const Sketch& start) {
    const double hottest = 0.012 * std::exp(-3 * unit());
    Ranked now{rescaled(start, 1, false)};
    now.estimate = estimate(now.sketch);
    for (int step = 0; step < kStepsPerChain; ++step) {
      if (step % 64 == 0) budget_.check();
      const double cold = 1 - static_cast<double>(step) / kStepsPerChain;
      Sketch next = now.sketch;
      do {
        mutate(next, space_, random_);
      } while (random_() % 3 == 0);
      const double wanted = now.estimate - clutter(now.sketch) + clutter(next) +
                            hottest * cold * cold * cold * std::log(unit());
      if (const double value = estimate(next, wanted); value >= wanted) now = {next, value};
    }
    return now;
  }

  // The coarsest grid that loses nothing against any finer one.
  Ranked snap(const Sketch& sketch) {
    Ranked best{sketch};
    for (int grid = 1; grid <= kFinestGrid; ++grid) {
      const Sketch whole = rescaled(sketch, grid, true);
      if (const double value = estimate(whole, best.estimate); value > best.estimate + 20 * kGain)
        best = {whole, value};
    }
    return best;
  }

 private:
  double unit() { return (static_cast<double>(random_() >> 11U) + 1) * 0x1p-53; }

  const HuntSpace& space_;
  std::mt19937_64 random_;
  const Budget& budget_;
  Estimator estimator_;
};

class Hunter {
 public:
  Hunter(const HuntOptions& options, Budget& budget, HuntResult& result)
      : options_(options), budget_(budget), result_(result) {}

  void run(BatchTree start) {
    if (options_.space.max_bin) start.max_bin = *options_.space.max_bin;
    const ScaledTree scaled(start, std::nullopt);
    const TreeProof proof = prove(scaled, options_.space.algorithms, budget_);
    keep({with_whole_amounts(start), proof.ratio()});
    start_ = {sketch_of(scaled, proof), 0};
    std::vector<Ranked> chains(kChains, start_);
    for (; result_.rounds != options_.rounds; ++result_.rounds) {
      const Rational& ratio = result_.best.value().ratio;
      budget_.begin_stage(fmt::format("round {}, proven {} = {:.5f}", result_.rounds + 1,
                                      fraction_text(ratio), ratio.get_d()));
      std::vector<Ranked> snapped(chains.size());
      tbb::parallel_for(
          std::size_t{0}, chains.size(),
          [&](std::size_t at) {
            std::seed_seq seeds{options_.seed & 0xFFFFFFFFU, options_.seed >> 32U, result_.rounds,
                                std::uint64_t{at}};
            Chain chain(options_.space, seeds, budget_);
            chains[at] = chain.anneal(chains[at].sketch);
            snapped[at] = chain.snap(chains[at].sketch);
          },
          tbb::simple_partitioner());
      result_.candidates += chains.size() * kStepsPerChain;
      std::ranges::stable_sort(snapped, std::greater(), &Ranked::estimate);
      for (const Ranked& candidate : snapped) try_to_prove(candidate);
      select(chains);
    }
  }

 private:
  // The weakest chain goes on from the best sketch so far, and now and then the next weakest starts afresh.
  void select(std::vector<Ranked>& chains) {
    std::ranges::stable_sort(chains, std::greater(), &Ranked::estimate);
    if (chains.front().estimate > leader_.estimate) leader_ = chains.front();
    chains.back() = leader_;
    if (result_.rounds % 4 == 3) chains[chains.size() - 2] = start_;
  }

  void try_to_prove(const Ranked& candidate) {
    if (candidate.estimate <= result_.best.value().ratio.get_d() + kGain) return;
    try {
      BatchTree tree = tree_of(lay_out(candidate.sketch, options_.space).value(), options_.space);
      if (!options_.space.max_bin && !options_.space.keep_sizes) tree = with_small_sizes(tree);
      ProvenTree found = proven(with_whole_amounts(tree), options_.space.algorithms, budget_);
      if (found.ratio <= result_.best.value().ratio) return;
      keep(found);
      simplify(found, options_.space.algorithms, budget_);
      keep(found);
    } catch (const InputError&) {
      // A candidate past prove's limits is passed over.
    }
  }

  void keep(const ProvenTree& found) {
    result_.best = found;
    if (options_.on_best) options_.on_best(found);
  }

  const HuntOptions& options_;
  Budget& budget_;
  HuntResult& result_;
  Ranked start_;
  Ranked leader_;
};

}  // namespace

void require_huntable(const BatchTree& start, const HuntSpace& space) {
  BatchTree bounded = start;
  bounded.max_bin = space.max_bin.value_or(start.max_bin);
  const ScaledTree scaled(bounded, std::nullopt);
  if (scaled.size()) throw InputError("the hunt works in the limit, so the sizes must be written with S");
  if (scaled.items().size() > space.most_sizes) {
    throw InputError(
        fmt::format("it has {} sizes, and the hunt is held to {}", scaled.items().size(), space.most_sizes));
  }
}

HuntResult hunt(const BatchTree& start, const HuntOptions& options, Budget& budget) {
  require_huntable(start, options.space);
  HuntResult result;
  result.stopped = until_stopped([&] { Hunter(options, budget, result).run(start); });
  return result;
}

}  // namespace gridbound
