#pragma once

#include <tbb/parallel_for.h>
#include <tbb/parallel_invoke.h>
#include <tbb/task_arena.h>

#include <algorithm>
#include <array>
#include <chrono>
#include <utility>
#include <vector>
#ifdef __SANITIZE_THREAD__
#include <future>
#endif

#include "engine/model/budget.hpp"

namespace gridbound {

// While one exists, its thread runs the loops below by itself and times them. A loop waits for the one
// before, so these times give the work and the critical path of a search.
class WorkMeter {
 public:
  using Clock = std::chrono::steady_clock;
  // What ran on one thread since the loop before, and then a loop's parts.
  struct Step {
    Clock::duration serial;
    std::vector<Clock::duration> parts;
  };

  // Each loop is cut into at most this many parts.
  explicit WorkMeter(std::size_t most_parts) : most_parts_(most_parts) { active() = this; }
  WorkMeter(const WorkMeter&) = delete;
  WorkMeter& operator=(const WorkMeter&) = delete;
  ~WorkMeter() { active() = nullptr; }

  static WorkMeter*& active() {
    thread_local WorkMeter* meter = nullptr;
    return meter;
  }

  template <class Index, class Block>
  void run(Index first, Index end, const Block& block) {
    Step step{lap(), {}};
    active() = nullptr;  // an inner loop is part of its task
    const auto tasks = static_cast<std::size_t>(end - first);
    const std::size_t parts = std::min(tasks, most_parts_);
    const auto start = [&](std::size_t part) {
      return static_cast<Index>(first + static_cast<Index>(tasks * part / parts));
    };
    for (std::size_t part = 0; part < parts; ++part) {
      block(tbb::blocked_range<Index>(start(part), start(part + 1)));
      step.parts.push_back(lap());
    }
    active() = this;
    steps_.push_back(std::move(step));
  }

  std::vector<Step> finish() {
    steps_.push_back({lap(), {}});
    return std::move(steps_);
  }

 private:
  Clock::duration lap() {
    const Clock::time_point before = std::exchange(last_, Clock::now());
    return last_ - before;
  }

  std::size_t most_parts_;
  Clock::time_point last_ = Clock::now();
  std::vector<Step> steps_;
};

// Independent tasks, in blocks that may share scratch space. It runs them all, or throws what one of them
// threw.
template <class Index, class Block, class Partitioner = tbb::auto_partitioner>
void parallel_blocks(Index first, Index end, const Block& block,
                     [[maybe_unused]] const Partitioner& partitioner = {}) {
  if (end - first == 1) {
    block(tbb::blocked_range<Index>(first, end));
    return;
  }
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
  if (tbb::this_task_arena::max_concurrency() > 1) other = std::async(std::launch::async, work);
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

// Calls task(index, scratch) within the budget. Tasks that run one after another share their scratch space.
template <class Scratch, class Index, class Task>
void parallel_with(Index first, Index end, const Budget& budget, const Task& task) {
  parallel_blocks(first, end, [&](const tbb::blocked_range<Index>& block) {
    Scratch scratch;
    for (Index at = block.begin(); at != block.end(); ++at) {
      if ((at - block.begin()) % 16 == 0) budget.check();
      task(at, scratch);
    }
  });
}

template <class Scratch, class Item, class Task>
void parallel_with(const std::vector<Item>& items, const Budget& budget, const Task& task) {
  parallel_with<Scratch>(std::size_t{0}, items.size(), budget,
                         [&](std::size_t at, Scratch& scratch) { task(items[at], scratch); });
}

// A few long tasks, which are handed out one by one.
template <class Task>
void parallel_jobs(std::size_t count, const Task& task) {
  parallel_blocks(
      std::size_t{0}, count, [&](const tbb::blocked_range<std::size_t>& one) { task(one.begin()); },
      tbb::simple_partitioner());
}

// Two searches with loops of their own, each of which returns what stopped it. On one thread they run in this
// order. One that ran out of memory beside the other runs again alone.
template <class First, class Second>
void side_by_side(const First& first, const Second& second) {
  const auto run = [&](std::size_t job) { return job == 0 ? first() : second(); };
  std::array<bool, 2> pending{true, true};
  if (tbb::this_task_arena::max_concurrency() > 1) {
    std::atomic<int> running = 0;
    const auto beside = [&](std::size_t job) {
      ++running;
      const std::optional<Stopped> stopped = run(job);
      const bool shared = --running > 0;
      pending.at(job) = shared && stopped && stopped->reason() == StopReason::kMemory;
    };
#ifdef __SANITIZE_THREAD__
    parallel_jobs(2, beside);
#else
    // The wait is not isolated, so that the thread that finishes first can help with the other's loops.
    tbb::task_group_context own(tbb::task_group_context::isolated);
    tbb::parallel_invoke([&] { beside(1); }, [&] { beside(0); }, own);
#endif
  }
  for (const std::size_t job : {0, 1}) {
    if (pending.at(job)) run(job);
  }
}

}  // namespace gridbound
