#pragma once

#include <tbb/parallel_for.h>
#include <tbb/task_arena.h>

#include <algorithm>
#include <chrono>
#include <vector>
#ifdef __SANITIZE_THREAD__
#include <future>
#endif

namespace gridbound {

// While one exists, its thread runs the loops below by itself and times each task. A loop waits for the one
// before, so these times give the work and the critical path of a search.
class WorkMeter {
 public:
  using Duration = std::chrono::steady_clock::duration;
  struct Loop {
    Duration work{};
    Duration longest_task{};
  };

  WorkMeter() { active() = this; }
  WorkMeter(const WorkMeter&) = delete;
  WorkMeter& operator=(const WorkMeter&) = delete;
  ~WorkMeter() { active() = nullptr; }

  static WorkMeter*& active() {
    thread_local WorkMeter* meter = nullptr;
    return meter;
  }
  const std::vector<Loop>& loops() const { return loops_; }

  template <class Index, class Block>
  void run(Index first, Index end, const Block& block) {
    Loop loop;
    for (Index task = first; task != end; ++task) {
      const auto start = std::chrono::steady_clock::now();
      block(tbb::blocked_range<Index>(task, task + 1));
      const Duration took = std::chrono::steady_clock::now() - start;
      loop = {loop.work + took, std::max(loop.longest_task, took)};
    }
    loops_.push_back(loop);
  }

 private:
  std::vector<Loop> loops_;
};

// Independent tasks, in blocks that may share scratch space. It runs them all, or throws what one of them
// threw.
template <class Index, class Block, class Partitioner = tbb::auto_partitioner>
void parallel_blocks(Index first, Index end, const Block& block,
                     [[maybe_unused]] const Partitioner& partitioner = {}) {
  if (WorkMeter* const meter = WorkMeter::active()) {
    meter->run(first, end, block);
    return;
  }
#ifdef __SANITIZE_THREAD__
  // ThreadSanitizer cannot see how the TBB library orders its tasks, so it gets plain threads.
  std::atomic<Index> next = first;
  const auto work = [&] {
    for (Index task = next++; task < end; task = next++) block(tbb::blocked_range<Index>(task, task + 1));
  };
  std::future<void> other;
  if (end - first > 1 && tbb::this_task_arena::max_concurrency() > 1)
    other = std::async(std::launch::async, work);
  work();
  if (other.valid()) other.get();
#else
  // With an outer loop's context, a cancelled loop would return early, as if it had finished. Without
  // isolation, a thread that waits here would take up an outer task in the middle of its own.
  tbb::task_group_context own(tbb::task_group_context::isolated);
  tbb::this_task_arena::isolate(
      [&] { tbb::parallel_for(tbb::blocked_range<Index>(first, end), block, partitioner, own); });
#endif
}

template <class Index, class Task>
void parallel_tasks(Index first, Index end, const Task& task) {
  parallel_blocks(first, end, [&](const tbb::blocked_range<Index>& block) {
    for (Index at = block.begin(); at != block.end(); ++at) task(at);
  });
}

// A few long tasks, which are handed out one by one.
template <class Task>
void parallel_jobs(std::size_t count, const Task& task) {
  parallel_blocks(
      std::size_t{0}, count, [&](const tbb::blocked_range<std::size_t>& one) { task(one.begin()); },
      tbb::simple_partitioner());
}

}  // namespace gridbound
