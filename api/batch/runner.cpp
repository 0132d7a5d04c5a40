#include "api/batch/runner.hpp"

#include <fmt/format.h>
#include <tbb/task_arena.h>

#include "api/system/threads.hpp"
#include "engine/model/tasks.hpp"

namespace gridbound::api {
namespace {

class Runner {
 public:
  Runner(const Grid& grid, const std::vector<GridTask>& tasks, const ResultFolder& folder,
         std::vector<Outcome>& outcomes, Budget& budget)
      : grid_(grid), tasks_(tasks), folder_(folder), outcomes_(outcomes), budget_(budget) {}

  // Workers have equal shares of the threads and the memory. Returns the tasks that outgrew their share.
  std::vector<std::size_t> run_side_by_side(const std::vector<std::size_t>& chosen, int workers,
                                            int threads) {
    std::atomic<std::size_t> next{0};
    std::vector<std::vector<std::size_t>> by_worker(workers);
    const auto work = [&](std::size_t worker) {
      try {
        for (std::size_t at = next++; at < chosen.size(); at = next++) {
          if (!run(chosen[at], budget_.memory_limit() / workers, workers == 1))
            by_worker[worker].push_back(chosen[at]);
        }
      } catch (...) {
        next = chosen.size();
        throw;
      }
    };
    parallel_jobs(workers,
                  [&](std::size_t worker) { run_on_threads(threads / workers, [&] { work(worker); }); });
    std::vector<std::size_t> crowded;
    for (const auto& own : by_worker) crowded.insert(crowded.end(), own.begin(), own.end());
    return crowded;
  }

 private:
  // False if the task should be tried again with all the memory.
  bool run(std::size_t index, std::size_t share, bool alone) {
    budget_.check();
    const GridTask& task = tasks_[index];
    const Arguments arguments = arguments_of(grid_, task.point, folder_.certificate_path(task));
    const Limits whole = budget_.remaining();
    const Limits own = read_limits(arguments, whole);
    Budget budget({whole.time ? std::min(whole.time, own.time) : own.time, std::min(own.memory, share),
                   whole.interrupt});

    Report report;
    try {
      const auto work = [&] { report = execute(*grid_.command, arguments, budget); };
      const std::optional<int> threads = read_threads(arguments);
      threads&&* threads < tbb::this_task_arena::max_concurrency() ? run_on_threads(*threads, work) : work();
    } catch (const InputError& error) {
      report.exit = Exit::kBadInput;
      report.notes = {error.what()};
    }
    if (report.exit == Exit::kStopped) {
      budget_.check();  // the end of the batch is not the task's outcome
      if (!alone && own.memory > share && report.json["stopped"] == "memory") return false;
    }
    const Exit answered = report.exit;
    report.write_files(budget);
    if (report.exit != answered) budget_.check();
    if (report.exit == Exit::kBadInput && answered != Exit::kBadInput)
      throw InputError(worded(report.notes.back()));
    const Status unfinished = report.exit == Exit::kStopped ? Status::kStopped : Status::kFailed;
    outcomes_[index] =
        folder_.write(grid_, task, report.exit == Exit::kDone ? Status::kOk : unfinished,
                      worded(fmt::format("{}", fmt::join(report.notes, "; "))), std::move(report.json));
    budget_.advance(1);
    return true;
  }

  const Grid& grid_;
  const std::vector<GridTask>& tasks_;
  const ResultFolder& folder_;
  std::vector<Outcome>& outcomes_;
  Budget& budget_;
};

}  // namespace

void run_tasks(const Grid& grid, const std::vector<GridTask>& tasks, const std::vector<std::size_t>& chosen,
               const ResultFolder& folder, std::vector<Outcome>& outcomes, Budget& budget) {
  if (chosen.empty()) return;
  budget.begin_stage(fmt::format("running {} tasks", chosen.size()), chosen.size());
  const int threads = tbb::this_task_arena::max_concurrency();
  const int each = read_threads(arguments_of(grid, tasks[chosen.front()].point, "")).value_or(1);
  const auto workers = static_cast<int>(std::clamp<std::size_t>(threads / each, 1, chosen.size()));
  Runner runner(grid, tasks, folder, outcomes, budget);
  runner.run_side_by_side(runner.run_side_by_side(chosen, workers, threads), 1, threads);
}

}  // namespace gridbound::api
