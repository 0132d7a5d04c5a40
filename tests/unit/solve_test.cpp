#include "engine/game/solve.hpp"

#include "engine/game/adversary_strategy.hpp"
#include "engine/policies/builtin.hpp"
#include "engine/policies/graph_policy.hpp"
#include "engine/policies/policy_graph.hpp"
#include "tests/unit/brute_force.hpp"
#include "tests/unit/support.hpp"

namespace gridbound {
namespace {

Solution solved(const Instance& instance, const SolveOptions& options = {}) {
  Budget budget;
  Solution solution = solve(instance, budget, options);
  REQUIRE(!solution.stopped);
  CHECK(budget.memory_used() == 0);
  return solution;
}

Ratio worst_ratio(const Instance& instance, const Policy& policy, Method method = Method::kFast) {
  Budget budget;
  return worst_case(instance, policy, budget, {.method = method}).witness.value().ratio;
}

Ratio largest_excess_of(const PolicyGraph& algorithm, Ratio ratio) {
  Budget budget;
  return largest_excess(algorithm, ratio, budget);
}

Instance with_max_bin(const Instance& instance, Size max_bin) {
  std::vector<ItemKind> items;
  for (std::size_t kind = 0; kind < instance.kinds(); ++kind) {
    items.push_back({instance.counts()[kind], instance.sizes()[kind]});
  }
  return Instance(items, max_bin, instance.additive()).with_min_bin(instance.min_bin());
}

SolveOptions with_method(Method method, bool every_reply = false, Kernel kernel = Kernel::kVector) {
  SolveOptions options;
  options.method = method;
  options.every_reply = every_reply;
  options.kernel = kernel;
  return options;
}

bool skips_a_bin_that_opt_uses(const Replay& line) {
  for (std::size_t at = 0; at < std::min(line.alg.packings.size(), line.opt.packings.size()); ++at) {
    if (item_count(line.alg.packings[at]) == 0 && item_count(line.opt.packings[at]) > 0) return true;
  }
  return false;
}

}  // namespace

TEST_CASE("the value matches a brute force over every bin size, and both strategies attain it") {
  Dice dice(5);
  int skipping = 0;
  for (int round = 0; round < 400; ++round) {
    const Instance instance = round % 3 == 0 ? dice.paper_sizes(6, 3) : dice.any_items(5, 11);
    INFO(describe(instance));
    const Ratio value = brute::game_value(instance);
    const Solution solution = solved(instance, with_method(Method::kFast, round % 2 == 0));
    CHECK(solution.value() == value);
    CHECK(solution.baseline >= value);
    CHECK(solution.adversary->guarantee() == value);
    CHECK(worst_ratio(instance, GraphPolicy(solution.algorithm)) == value);
    CHECK(worst_ratio(instance, GraphPolicy(solution.algorithm), Method::kPlain) == value);
    CHECK(solved(instance, with_method(Method::kPlain)).value() == value);
    for (const std::string& name : default_policy_names(instance)) {
      CHECK(value <= worst_ratio(instance, *builtin_policy(name, instance)));
    }
    CHECK(value <= solved(with_max_bin(instance, instance.max_bin() + 1)).value().value());
    skipping += skips_a_bin_that_opt_uses(solution.line.value()) ? 1 : 0;
  }
  CHECK(skipping >= 10);
}

TEST_CASE("the value matches the plain method where classes are wide") {
  Dice dice(6);
  for (int round = 0; round < 100; ++round) {
    const Instance instance = round % 2 == 0 ? dice.any_items(6, 60) : dice.paper_sizes(8, 500'000'000);
    INFO(describe(instance));
    CHECK(solved(instance).value() == solved(instance, with_method(Method::kPlain)).value());
  }
}

TEST_CASE("threads, kernels and the replies considered do not change the value") {
  for (const Instance& instance :
       {Instance::restricted(24, 16, 100), Instance::restricted(13, 17, 1'000'000'000),
        Instance::restricted(20, 9, 30'000, 77), Instance({{8, 10}, {4, 19}, {2, 21}}, 40)}) {
    const auto expected = with_threads(
        1, [&] { return solved(instance, with_method(Method::kFast, true, Kernel::kScalar)).value(); });
    for (const int threads : {1, 2, 8, 2, 8}) {
      CHECK(with_threads(threads, [&] { return solved(instance).value(); }) == expected);
    }
  }
}

TEST_CASE("the line of play is the same for any threads") {
  Dice dice(16);
  for (int round = 0; round < 40; ++round) {
    const Instance instance = round % 4 == 0 ? dice.paper_sizes(30, 50) : dice.any_items(12, 30);
    INFO(describe(instance));
    const Replay expected = with_threads(1, [&] { return solved(instance).line.value(); });
    for (const int threads : {2, 16}) {
      const Replay line = with_threads(threads, [&] { return solved(instance).line.value(); });
      CHECK(line.bins == expected.bins);
      CHECK(line.alg.packings == expected.alg.packings);
    }
  }
}

TEST_CASE("once threads have joined, the line of play is still the same") {
  for (const Instance& instance :
       {Instance({{40, 100}, {25, 201}}, 401), Instance::restricted(120, 40, 100)}) {
    const Solution alone = with_threads(1, [&] { return solved(instance); });
    CHECK(alone.states > 2'000);
    const Solution joined = with_threads(2, [&] { return solved(instance); });
    CHECK(joined.line.value().bins == alone.line.value().bins);
    CHECK(joined.line.value().alg.packings == alone.line.value().alg.packings);
    CHECK(joined.adversary->guarantee() == alone.value());
    CHECK(largest_excess_of(*joined.algorithm, alone.value().value()) == Ratio(0, 1));
  }
}

TEST_CASE("no technique changes the value") {
  Dice dice(7);
  for (int round = 0; round < 60; ++round) {
    const Instance instance = round % 3 == 0 ? dice.paper_sizes(24, 50) : dice.any_items(11, 30);
    SolveOptions none;
    for (const Technique& technique : kTechniques) none.techniques.*technique.used = false;
    const Ratio value = solved(instance, none).value().value();
    for (const Technique& technique : kTechniques) {
      INFO(describe(instance), " without ", technique.name);
      SolveOptions options{.baseline = false};
      options.techniques.*technique.used = false;
      const Solution solution = solved(instance, options);
      CHECK(solution.value() == value);
      CHECK(solution.adversary->guarantee() == value);
      CHECK(largest_excess_of(*solution.algorithm, value) == Ratio(instance.additive(), 1));
    }
  }
}

// A refactoring must not change these counts. A change to the search's order or pruning will.
TEST_CASE("the level pass spares the search most positions, on any threads and with either kernel") {
  const Instance instance = Instance::restricted(48, 32, 100);
  for (const int threads : {1, 2}) {
    const SolveOptions options{.kernel = threads == 1 ? Kernel::kScalar : Kernel::kVector};
    CHECK(with_threads(threads, [&] { return solved(instance, options).states; }) == 294);
  }
  CHECK(with_threads(1, [&] { return solved(instance, {.techniques = {.level_pass = false}}).states; }) ==
        2666);
}

TEST_CASE("an adversary that is extended to every reply guarantees the value") {
  Dice dice(8);
  for (int round = 0; round < 150; ++round) {
    const Instance instance = dice.paper_sizes(20, round % 2 == 0 ? 4 : 100);
    INFO(describe(instance));
    const Solution solution = solved(instance, {.every_reply = true});
    const AdversaryStrategy& adversary = *solution.adversary;
    CHECK(adversary.guarantee() == solution.value());
    const Lattice lattice(instance);
    for (NodeId node = 0; node < adversary.size(); ++node) {
      const auto [items, bin] = std::pair(adversary.graph()[node].items, adversary.graph()[node].bin);
      if (items == 0) continue;
      std::vector<Packing> answered;
      adversary.for_each_reply(node, [&, left = items](NodeId target, auto /*origins*/) {
        answered.push_back(lattice.items(left - adversary.graph()[target].items));
      });
      REQUIRE(answered == packings(instance, lattice.items(items), bin));
    }
  }
}

TEST_CASE("the first interval has a real lower end, found in a few hundred positions") {
  std::atomic<bool> interrupt = false;
  Budget budget({.interrupt = &interrupt});
  const SolveOptions options{.on_interval = [&](const Interval& /*proven*/) { interrupt = true; },
                             .baseline = false};
  const Solution solution = solve(Instance({{16, 100}, {8, 199}, {3, 201}}, 400), budget, options);
  CHECK(solution.stopped.has_value());
  CHECK(solution.states <= 300);
  CHECK(solution.proven.lower > Ratio(11, 10));
  CHECK(solution.adversary->guarantee() == solution.proven.lower);
}

TEST_CASE("a single ratio is decided on both sides of the value") {
  const Instance instance = Instance::restricted(24, 16, 100);
  SolveOptions options;
  for (const Ratio holds : {Ratio(3589, 2798), Ratio(1283, 1000), Ratio(1'000'000'000'000'000'000, 1)}) {
    options.at = holds;
    CHECK(solved(instance, options).proven.upper <= holds);
  }
  for (const Ratio fails : {Ratio(0, 1), Ratio(1, 1), Ratio(3'588'999'999'999'999, 2'798'000'000'000'000)}) {
    options.at = fails;
    CHECK(solved(instance, options).proven.lower > fails);
  }
}

TEST_CASE("short of memory, it drops memo entries, and else stops with a true interval") {
  const Instance instance({{14, 100}, {7, 199}, {4, 201}}, 400);
  const Ratio value(4893, 3602);
  int finished_after_drops = 0;
  int stopped = 0;
  for (std::size_t memory = 600'000; memory < 5'000'000; memory += memory / 8) {
    Budget budget({.time = {}, .memory = memory});
    const Solution solution = with_threads(1, [&] { return solve(instance, budget); });
    CHECK(solution.proven.lower <= value);
    CHECK(solution.proven.upper >= value);
    if (solution.algorithm)
      CHECK(worst_ratio(instance, GraphPolicy(solution.algorithm)) <= solution.proven.upper);
    stopped += solution.stopped ? 1 : 0;
    finished_after_drops += !solution.stopped && solution.memo_drops > 0 ? 1 : 0;
  }
  CHECK(stopped > 0);
  CHECK(finished_after_drops > 0);
}

TEST_CASE("a deep game needs no deep stack") {
  const Solution solution = with_threads(2, [] { return solved(Instance({{3, 2}, {3'000, 3}}, 4)); });
  CHECK(solution.line.value().bins.length() >= 3'000);
  CHECK(solved(Instance({{200'000, 2}}, 3)).line.value().bins.length() == 200'000);
}

}  // namespace gridbound
