#include "adversaries/synthesis/allowance.hpp"
#include "adversaries/synthesis/strategies/exact_finish.hpp"
#include "adversaries/synthesis/strategies/redraft.hpp"
#include "adversaries/synthesis/strategies/strategy_search.hpp"
#include "adversaries/synthesis/strategies/tuner.hpp"
#include "adversaries/synthesis/trees/graft.hpp"
#include "engine/ratio/ratio.hpp"
#include "tests/unit/support.hpp"

namespace gridbound {
namespace {

constexpr Yardstick kLargeS{1'000'000};

HuntSpace with_max_bin(Affine max_bin) {
  return {.max_bin = max_bin, .keep_sizes = true, .keep_amounts = true};
}

// Items of the sizes S and k·S + 1, with M just below two large ones.
Instance small_and_large(Count small, Count large, Size times) {
  return Instance({{small, kLargeS.unit}, {large, times * kLargeS.unit + 1}}, 2 * times * kLargeS.unit + 1);
}

Rational upper_end(const Instance& instance, const Strategy& strategy) {
  Budget budget;
  RatioProof proof = trivial_ratio(instance, kLargeS, false);
  prove_ratio(machine_of(instance, kLargeS, strategy, budget), budget, proof,
              {.lower = false, .finish_below = 0});
  return proof.upper;
}

}  // namespace

TEST_CASE("a grafted tree forces what its estimate says") {
  std::mt19937_64 random(1);
  Budget budget;
  int branched = 0;
  for (int round = 0; round < 12; ++round) {
    const auto times = static_cast<std::int64_t>(2 + below(random, 2));
    Outline items{{{1, 0}, {times, 1}}, {1.0 + below(random, 4), 1.0 + below(random, 2)}, {}};
    items.scale(round % 3 == 0 ? 100'000 : 1);
    items.root.opt = items.volume();
    const HuntSpace space = with_max_bin({2 * times, 1});
    Grafter grafter(items, space, random, budget);
    const RankedOutline found = grafter.search(grafter.tuned(items), 100'000);
    const BatchTree tree = tree_of(grafter.finished(found, 1e-7).outline, space);
    const double exact = approximate(proven(tree, Algorithms::kDeterministic, budget).ratio);
    CHECK(exact >= found.estimate - 2e-7);
    branched += tree.paths.size() > 1 && exact < found.estimate + 1e-9 && exact > 1.1 ? 1 : 0;
  }
  CHECK(branched >= 6);
}

TEST_CASE("linear programs find a shape's best amounts from rough ones") {
  // With x opening bins the ratio is (22 + x) / (18 + x), and x ≥ 2R − 4/3, so 3R² + 22R = 31.
  const Branch drain{{2, 0}, 2, {{{5, -1}, 1, {{{6, -3}, 0, {}, 13}}}}};
  const Branch trap{{2, 0}, 0.5, {{{3, -1}, 2, {{{4, -1}, 0, {}, 12}}}}};
  const Outline outline{{{2, 0}, {3, -1}}, {3, 2}, {.next = {{{4, 0}, 1.3, {drain, trap}}}}};
  const HuntSpace space = with_max_bin({6, -3});
  const Budget budget;
  const BinMenu menu(outline, space);
  const double ratio = AmountSetter(space, menu, budget).tuned(outline, 0).estimate;
  CHECK(std::abs(3 * ratio * ratio + 22 * ratio - 31) < 1e-10);
}

TEST_CASE("the game's adversary shows a second opening") {
  const Outline items{{{1, 0}, {3, 1}}, {1, 1}, {}};
  const HuntSpace space = with_max_bin({6, 1});
  std::mt19937_64 random(1);
  Budget budget;
  Grafter grafter(items, space, random, budget);
  double best = 0;
  for (int tries = 0; tries < 4; ++tries) best = std::max(best, grafter.read_off(items, budget).estimate);
  CHECK(best > 1.18);  // one opening gives 7/6
}

TEST_CASE("equal batches that follow each other are merged, unless a path leaves between them") {
  Budget budget;
  BatchTree halved = theorem_tree();
  for (std::vector<Batch>& path : halved.paths) {
    path.front().amount /= 2;
    path.insert(path.begin(), Batch(path.front()));
  }
  ProvenTree found = proven(halved, Algorithms::kDeterministic, budget);
  simplify(found, Algorithms::kDeterministic, budget);
  ProvenTree whole = proven(theorem_tree(), Algorithms::kDeterministic, budget);
  simplify(whole, Algorithms::kDeterministic, budget);
  CHECK(found.tree.paths == whole.tree.paths);
}

TEST_CASE("a draft's estimate is the proven ratio of its strategy, which gives the draft back") {
  Budget budget;
  const Instance instance = small_and_large(2, 1, 2);
  const DraftSpace space(instance, kLargeS, budget);
  const ScaledTree tree(theorem_tree(), std::nullopt);
  const TreeProof proof = prove(tree, Algorithms::kDeterministic, budget);
  std::mt19937_64 random(2);
  int comparing = 0;
  int two_way = 0;
  for (int round = 0; round < 30; ++round) {
    Tuner tuner(space, Redrafter(space, tree, proof, true, random).afresh(), true, budget);
    tuner.descend({3, 0}, 1);
    tuner.round_finely();
    const Strategy strategy = space.strategy_of(tuner.draft());
    const double exact = approximate(upper_end(instance, strategy));
    CHECK(exact == doctest::Approx(tuner.ratio()).epsilon(1e-4));
    const Draft again = space.draft_of(*machine_of(instance, kLargeS, strategy, budget).program);
    CHECK(Tuner(space, again, true, budget).ratio() == doctest::Approx(exact).epsilon(1e-6));
    comparing += std::holds_alternative<CounterProgram>(strategy) ? 1 : 0;
    two_way +=
        std::ranges::any_of(again.phases, [](const auto& phase) { return phase.from.falling.has_value(); })
            ? 1
            : 0;
  }
  CHECK(comparing >= 8);
  CHECK(two_way >= 1);
}

TEST_CASE("the exact finish solves for shares that are off in the ninth place") {
  const Instance instance = small_and_large(3, 2, 2);
  const Size s = kLargeS.unit;
  const auto with_share = [&](std::int64_t large) {
    return PhasedStrategy{{5, 1},
                          {{{},
                            {{{2 * s + 1, 3 * s - 1}, 0, {{large, {0, 1}}, {300'000'000, {2, 0}}}},
                             {{3 * s, 3 * s}, 0, {{1, {0, 1}}, {1, {3, 0}}}},
                             {{4 * s, 4 * s}, 0, {{1, {1, 1}}, {1, {4, 0}}}}}}}};
  };
  Budget budget;
  for (const std::int64_t large : {599'999'999, 600'000'007}) {
    CHECK(upper_end(instance, with_share(large)) > Rational(9, 7));
    CHECK(upper_end(instance,
                    finished_exactly(instance, kLargeS, with_share(large), Rational(9, 7), budget).value()) ==
          Rational(9, 7));
  }
  CHECK(!finished_exactly(instance, kLargeS, with_share(600'000'000), Rational(128, 100), budget));
}

TEST_CASE("without comparisons, a start that counts only some choices still gives phases") {
  const Instance instance = small_and_large(3, 2, 2);
  const Size s = kLargeS.unit;
  const PhasedStrategy start{{5, 1},
                             {{{}, {{{2 * s + 1, 3 * s - 1}, 0, {{1, {2, 0}, true}}}}}, {{{2, {1, 2}}}, {}}}};
  Budget budget;
  for (const bool comparisons : {false, true}) {
    StrategySearch search(instance, kLargeS, comparisons, budget);
    search.start_from(program_of(start, instance), 2);
    CHECK(std::holds_alternative<PhasedStrategy>(search.rough().value()) == !comparisons);
  }
}

TEST_CASE("work past its allowance is given up, but a smaller budget stops the search") {
  const auto needs = [](std::size_t bytes) {
    return [bytes](Budget& own) { const Reservation memory(own, bytes); };
  };
  Budget budget({.time = {}, .memory = 500});
  CHECK_NOTHROW(with_allowance(budget, 1'000, needs(400)));
  CHECK_NOTHROW(with_allowance(budget, 1'000, needs(1'001)));
  CHECK_THROWS_AS(with_allowance(budget, 1'000, needs(600)), Stopped);
  CHECK(budget.memory_used() == 0);
}

}  // namespace gridbound
