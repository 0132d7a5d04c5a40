// Prints, for some searches: the work in seconds, the parallelism, and the speed-ups on 8, 32 and 128 cores
// that a greedy schedule of the measured tasks would give. What lies outside the parallel loops counts as
// serial.

#include <fmt/core.h>
#include <tbb/task_arena.h>

#include <functional>

#include "engine/game/solve.hpp"
#include "engine/model/tasks.hpp"
#include "engine/policies/builtin.hpp"

namespace {

using namespace gridbound;
using Seconds = std::chrono::duration<double>;

void model(const char* command, const std::function<void(Budget&)>& search) {
  tbb::task_arena(1).execute([&] {
    const WorkMeter meter;
    Budget budget;
    const auto start = std::chrono::steady_clock::now();
    search(budget);
    const Seconds work = std::chrono::steady_clock::now() - start;
    const auto speed_up = [&](double cores) {
      Seconds time = work;
      for (const WorkMeter::Loop& loop : meter.loops()) {
        time -= loop.work - std::max<Seconds>(loop.longest_task, loop.work / cores);
      }
      return work / time;
    };
    fmt::print("`{}`\t{:.1f} s\t{:.1f}\t{:.1f}×\t{:.1f}×\t{:.1f}×\n", command, work.count(), speed_up(1e9),
               speed_up(8), speed_up(32), speed_up(128));
  });
}

}  // namespace

int main() {  // NOLINT(bugprone-exception-escape)
  model("worst --policy two-phase -s 600 -l 400", [](Budget& budget) {
    const Instance instance = Instance::restricted(600, 400, 100);
    worst_case(instance, *builtin_policy("two-phase", instance), budget);
  });
  model("solve -s 360 -l 240", [](Budget& budget) { solve(Instance::restricted(360, 240, 100), budget); });
}
