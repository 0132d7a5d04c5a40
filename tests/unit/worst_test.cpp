#include "engine/worst/worst.hpp"

#include "engine/model/packings.hpp"
#include "engine/policies/builtin.hpp"
#include "engine/policies/two_phase.hpp"
#include "tests/unit/brute_force.hpp"
#include "tests/unit/support.hpp"

namespace gridbound {
namespace {

Replay worst(const Instance& instance, const Policy& policy, WorstOptions options = {}) {
  Budget budget;
  const WorstCase found = worst_case(instance, policy, budget, options);
  REQUIRE(!found.stopped);
  CHECK(budget.memory_used() == 0);
  return found.witness.value();
}

void check_against_brute_force(const Instance& instance, const Policy& policy) {
  INFO(describe(instance));
  const Ratio expected = brute::worst_ratio(instance, policy);
  const Replay found = worst(instance, policy);
  CHECK(found.ratio == expected);
  CHECK(found.opt.cost == brute::optimum(instance, found.bins));
  CHECK(worst(instance, policy, {.method = Method::kPlain}).ratio == expected);
}

// Its answers depend on the exact size and on its history, and need not be reasonable.
class Erratic final : public Policy {
 public:
  explicit Erratic(const Instance& instance) : instance_(instance) {}
  Memory start() const override { return {0}; }
  Packing pack(Memory& memory, const Configuration& left, Size bin) const override {
    memory[0] = (2 * memory[0] + bin / 2) % 3;
    const std::vector<Packing> all = packings(instance_, left, bin);
    return all[(memory[0] + bin) % all.size()];
  }

 private:
  const Instance& instance_;
};

}  // namespace

TEST_CASE("the paper's policies match a brute force over every bin size") {
  Dice dice(3);
  for (int round = 0; round < 120; ++round) {
    const Instance instance = dice.paper_sizes(10, 4);
    for (const char* name : {"two-phase", "prefer-small", "prefer-large", "word:SLL", "fullest"}) {
      INFO(std::string(name));
      check_against_brute_force(instance, *builtin_policy(name, instance));
    }
  }
}

TEST_CASE("greedy and erratic policies match a brute force on any items") {
  Dice dice(4);
  for (int round = 0; round < 200; ++round) {
    const Instance instance = round % 4 == 0 ? dice.paper_sizes(8, 4) : dice.any_items(7, 14);
    check_against_brute_force(instance,
                              *builtin_policy(round % 2 == 0 ? "fullest" : "largest-first", instance));
    check_against_brute_force(instance, Erratic(instance));
  }
}

TEST_CASE("forgetting counters changes no worst case of 2-Phase-Packer") {
  for (const auto& [small, large] : {std::pair{20, 7}, {22, 13}, {17, 14}, {12, 16}}) {
    const Instance instance = Instance::restricted(small, large, 7);
    const TwoPhasePacker policy(instance);
    CHECK(worst(instance, policy).ratio == worst(instance, policy, {.method = Method::kPlain}).ratio);
  }
}

TEST_CASE("every integer width gives the plain method's answer") {
  for (const Size size : {Size{100}, Size{3'000}, Size{1'000'000}, Size{1'000'000'000}, kMaxSize / 4}) {
    const Instance instance = Instance::restricted(9, 6, size, size);
    const TwoPhasePacker policy(instance);
    CHECK(worst(instance, policy).ratio == worst(instance, policy, {.method = Method::kPlain}).ratio);
  }
}

TEST_CASE("the witness is the same for any threads and either kernel, also through checkpoints") {
  const Instance restricted = Instance::restricted(90, 61, 100);
  const Instance general({{24, 10}, {11, 19}, {5, 21}}, 40);
  for (const auto& [instance, name] : {std::pair{&restricted, "two-phase"}, {&general, "fullest"}}) {
    const auto policy = builtin_policy(name, *instance);
    const auto find = [&, on = instance](Kernel kernel) {
      return worst(*on, *policy, {.kernel = kernel}).bins;
    };
    const Bins expected = with_threads(1, [&] { return find(Kernel::kScalar); });
    for (const int threads : {1, 2, 8}) {
      CHECK(with_threads(threads, [&] { return find(Kernel::kVector); }) == expected);
    }
  }
}

TEST_CASE("a search that is out of memory or interrupted says so") {
  const Instance instance = Instance::restricted(60, 40, 100);
  const TwoPhasePacker policy(instance);
  Budget small({.time = {}, .memory = 200'000});
  CHECK(worst_case(instance, policy, small).stopped.value().reason() == StopReason::kMemory);
  CHECK(small.memory_used() == 0);
  const std::atomic<bool> interrupt{true};
  Budget interrupted({.time = {}, .interrupt = &interrupt});
  CHECK(worst_case(instance, policy, interrupted).stopped.value().reason() == StopReason::kSignal);
}

}  // namespace gridbound
