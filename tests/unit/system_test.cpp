#include <future>
#include <latch>

#include "api/system/threads.hpp"
#include "engine/lp/rational.hpp"
#include "engine/model/packings.hpp"
#include "engine/model/tasks.hpp"
#include "engine/worst/worst.hpp"
#include "tests/unit/support.hpp"

namespace gridbound {
namespace {

// Whether so many tasks run at the same time.
bool run_together(int tasks) {
  std::atomic<int> arrived{0};
  std::atomic<bool> met{true};
  const auto deadline = std::chrono::steady_clock::now() + std::chrono::seconds(20);
  parallel_jobs(tasks, [&](std::size_t /*task*/) {
    for (++arrived; arrived < tasks && met; std::this_thread::yield())
      met = met && std::chrono::steady_clock::now() < deadline;
  });
  return met;
}

class HiddenTurn final : public Policy {
 public:
  explicit HiddenTurn(Instance instance) : instance_(std::move(instance)) {}
  Packing pack(Memory& /*memory*/, const Configuration& left, Size bin) const override {
    return is_choice(instance_, left, bin) && ++turn_ % 2 == 0 ? small_only(instance_, left, bin)
                                                               : largest_first(instance_, left, bin);
  }
  bool by_class() const override { return true; }

 private:
  Instance instance_;
  mutable std::atomic<int> turn_{0};
};

}  // namespace

TEST_CASE("an inner loop runs to its end although the outer one is cancelled") {
  std::atomic<int> done{0};
  tbb::task_group_context outer;
  const auto inner = [&](int /*task*/) {
    outer.cancel_group_execution();
    parallel_tasks(0, 1000, [&](int /*task*/) { ++done; });
  };
  tbb::parallel_for(0, 1, inner, outer);
  CHECK(done == 1000);
}

TEST_CASE("a call with one thread does not hold back another with more") {
  std::latch started(1);
  std::latch ended(1);
  auto narrow = std::async(std::launch::async, [&] {
    api::run_on_threads(1, [&] {
      started.count_down();
      ended.wait();
    });
  });
  started.wait();
  api::run_on_threads(5, [] { CHECK(run_together(5)); });
  ended.count_down();
}

TEST_CASE("GMP without memory stops the searches, and does not abort") {
  guard_rationals();
  void* (*allocate)(std::size_t) = nullptr;
  mp_get_memory_functions(&allocate, nullptr, nullptr);
  CHECK_THROWS_AS(allocate(std::size_t{1} << 60U), std::bad_alloc);
  const Budget budget;
  CHECK(until_stopped([&] { budget.check(); }).value().reason() == StopReason::kMemory);
  guard_rationals();
  CHECK(!until_stopped([&] { budget.check(); }));
}

TEST_CASE("a policy in C++ is held to the contract") {
  const Instance instance = Instance::restricted(24, 16, 100);
  Budget budget;
  CHECK_THROWS_WITH_AS(worst_case(instance, HiddenTurn(instance), budget), doctest::Contains("two answers"),
                       PolicyError);
}

}  // namespace gridbound
