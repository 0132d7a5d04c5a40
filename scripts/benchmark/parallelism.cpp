// Prints, for some searches: the time on one thread, its share outside parallel loops, the speed-up measured
// on this machine's CPUs, and the model's for these and for 8, 32 and 128 cores.

#include <fmt/core.h>
#include <tbb/info.h>
#include <tbb/task_arena.h>

#include <functional>
#include <stdexcept>

#include "engine/game/solve.hpp"
#include "engine/model/tasks.hpp"
#include "engine/policies/builtin.hpp"

namespace {

using namespace gridbound;
using Seconds = std::chrono::duration<double>;
using Search = std::function<void(Budget&)>;

constexpr int kRuns = 3;
constexpr std::size_t kMostParts = 512;

Seconds least_time(int threads, const Search& search) {
  Seconds least = Seconds::max();
  for (int run = 0; run < kRuns; ++run) {
    Budget budget;
    const auto start = WorkMeter::Clock::now();
    tbb::task_arena(threads).execute([&] { search(budget); });
    least = std::min<Seconds>(least, WorkMeter::Clock::now() - start);
  }
  return least;
}

// One thread takes the same steps on every run, and a page fault or a preemption seldom hits the same part in
// all.
std::vector<WorkMeter::Step> least_steps(const Search& search) {
  std::vector<WorkMeter::Step> least;
  for (int run = 0; run < kRuns; ++run) {
    const std::vector<WorkMeter::Step> steps = tbb::task_arena(1).execute([&] {
      Budget budget;
      WorkMeter meter(kMostParts);
      search(budget);
      return meter.finish();
    });
    if (run == 0) least = steps;
    if (steps.size() != least.size()) throw std::logic_error("two runs took different steps");
    for (std::size_t step = 0; step < steps.size(); ++step) {
      least[step].serial = std::min(least[step].serial, steps[step].serial);
      for (std::size_t part = 0; part < steps[step].parts.size(); ++part) {
        least[step].parts.at(part) = std::min(least[step].parts.at(part), steps[step].parts[part]);
      }
    }
  }
  return least;
}

// What it costs to start the threads on a loop, and to wait for them.
Seconds loop_overhead() {
  constexpr int kLoops = 10'000;
  return least_time(tbb::info::default_concurrency(),
                    [](Budget& budget) {
                      for (int loop = 0; loop < kLoops; ++loop)
                        parallel_tasks(0, 256, [&](int /*task*/) { budget.check(); });
                    }) /
         kLoops;
}

void model(const char* command, const Search& search) {
  const std::vector<WorkMeter::Step> steps = least_steps(search);
  const Seconds overhead = loop_overhead();
  Seconds serial{};
  for (const WorkMeter::Step& step : steps) serial += step.serial;
  const auto time = [&](int cores) {
    Seconds total = serial;
    for (const WorkMeter::Step& step : steps) {
      Seconds work{};
      Seconds longest{};
      for (const Seconds part : step.parts) {
        work += part;
        longest = std::max(longest, part);
      }
      // A greedy schedule takes at most this (Graham).
      total += cores == 1 ? work : (work - longest) / cores + longest + overhead;
    }
    return total;
  };
  const int cpus = tbb::info::default_concurrency();
  const Seconds alone = least_time(1, search);
  fmt::print("`{}`\t{:.1f} s\t{:.1f}%\t{:.2f}×\t{:.2f}×\t{:.1f}×\t{:.1f}×\t{:.1f}×\n", command, alone.count(),
             100 * (serial / std::min(alone, time(1))), alone / least_time(cpus, search),
             time(1) / time(cpus), time(1) / time(8), time(1) / time(32), time(1) / time(128));
}

}  // namespace

int main() {  // NOLINT(bugprone-exception-escape)
  model("worst --policy two-phase -s 600 -l 400", [](Budget& budget) {
    const Instance instance = Instance::restricted(600, 400, 100);
    worst_case(instance, *builtin_policy("two-phase", instance), budget);
  });
  const Instance instance = Instance::restricted(480, 320, 100);
  model("solve -s 480 -l 320", [&](Budget& budget) { solve(instance, budget); });
  model("solve -s 480 -l 320 --no-baseline",
        [&](Budget& budget) { solve(instance, budget, {.baseline = false}); });
}
