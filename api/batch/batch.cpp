#include "api/batch/batch.hpp"

#include "api/batch/results_table.hpp"
#include "api/batch/runner.hpp"
#include "api/system/files.hpp"
#include "engine/model/tasks.hpp"

namespace gridbound::api {
namespace {

// Reads the tasks that are not done yet, and says whether any has changed.
bool refresh(const BatchRequest& request, std::vector<Outcome>& outcomes, const Budget& budget) {
  std::atomic<bool> changed{false};
  parallel_tasks(std::size_t{0}, outcomes.size(), [&](std::size_t task) {
    if (outcomes[task].status == Status::kOk) return;
    budget.check();
    const Status before = std::exchange(outcomes[task], request.folder.read(request.list.tasks[task])).status;
    if (before != outcomes[task].status) changed = true;
  });
  return changed;
}

}  // namespace

std::vector<std::size_t> BatchRequest::own_tasks() const {
  std::vector<std::size_t> own;
  for (std::size_t task = shard.index; task < list.tasks.size(); task += shard.count) own.push_back(task);
  return own;
}

BatchResult run(const BatchRequest& request, Budget& budget) {
  constexpr std::size_t kMostMessages = 5;
  blaming(field("out"), [&] { request.folder.open(); });
  std::vector<Outcome> outcomes(request.list.tasks.size());
  refresh(request, outcomes, budget);
  const std::vector<std::size_t> own = request.own_tasks();
  std::vector<std::size_t> missing = own;
  std::erase_if(missing, [&](std::size_t task) { return outcomes[task].status == Status::kOk; });
  BatchResult result{own.size(), own.size() - missing.size(), {}, {}, {}, request.folder.table_path(), {}};
  if (!request.merge_only) {
    result.stopped = until_stopped(
        [&] { run_tasks(request.grid, request.list.tasks, missing, request.folder, outcomes, budget); });
  }

  // Whichever shard writes last looks again afterwards, so the table that stays has every result.
  const Budget afterwards({.time = std::chrono::milliseconds(500)});
  const Budget& rest = result.stopped ? afterwards : budget;
  const auto late = until_stopped([&] {
    do {
      result.table = results_table(request.grid, request.list, outcomes, rest);
      write_file(result.table_path, csv_text(result.table));
    } while (refresh(request, outcomes, rest));
  });
  if (!result.stopped) result.stopped = late;
  for (const std::size_t task : own) {
    ++result.counts[outcomes[task].status];
    if (outcomes[task].status == Status::kOk || outcomes[task].message.empty() ||
        result.messages.size() == kMostMessages)
      continue;
    result.messages.push_back(request.grid.point_text(request.list.tasks[task].point) + ": " +
                              outcomes[task].message);
  }
  return result;
}

}  // namespace gridbound::api
