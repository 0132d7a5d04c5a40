#pragma once

#include <tbb/task_arena.h>

#include "engine/model/budget.hpp"

namespace gridbound {

// Calls work(budget) with a fixed amount of memory, and gives it up if it needs more. Unlike a limit on time
// or a part of the user's budget, that gives up the same work on every run; on more threads its peak would
// vary. So the user's budget may stop a search, but does not change what it finds.
template <class Work>
void with_allowance(Budget& budget, std::size_t bytes, Work work) {
  Budget own(budget, bytes);
  tbb::task_arena(1).execute([&] {
    try {
      work(own);
    } catch (const Stopped& stopped) {
      if (stopped.reason() != StopReason::kMemory) throw;
    }
  });
  own.check_outer();
}

}  // namespace gridbound
