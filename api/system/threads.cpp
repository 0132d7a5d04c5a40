#include "api/system/threads.hpp"

#include <sys/resource.h>
#include <tbb/task_arena.h>
#include <tbb/task_group.h>

#include <algorithm>
#include <deque>
#include <latch>
#include <optional>
#include <thread>

namespace gridbound::api {
namespace {

// A thread reserves address space for its stack and its heap, and the default budget leaves a quarter of
// `ulimit -v` for such things.
int affordable_threads(int wanted) {
  constexpr rlim_t kReservedPerThread = rlim_t{80} << 20U;
  rlimit limit{};
  if (getrlimit(RLIMIT_AS, &limit) != 0) return wanted;
  return static_cast<int>(std::min<rlim_t>(wanted, 1 + limit.rlim_cur / 4 / kReservedPerThread));
}

// TBB's own workers abort the process if one cannot start, and their number is a setting of the whole
// process. So the arena has none: these threads join it, and run its tasks while they wait to be dismissed.
class Team {
 public:
  explicit Team(int wanted) {
    try {
      while (std::ssize(helpers_) + 1 < wanted) helpers_.emplace_back(*this);
    } catch (const std::exception&) {
      // Those that have started will do.
    }
    const auto threads = static_cast<int>(helpers_.size() + 1);
    arena_.emplace(threads, threads);
    ready_.count_down();
  }

  void run(const std::function<void()>& work) { arena_->execute(work); }

 private:
  struct Helper {
    explicit Helper(Team& team)
        : thread([this, &team] {
            team.ready_.wait();
            try {
              team.arena_->execute([this] { duty.wait(); });
            } catch (const std::bad_alloc&) {
              // The others go on without this one.
            }
          }) {}
    tbb::task_group duty;
    tbb::task_handle pending = duty.defer([] {});  // its end dismisses the thread
    std::jthread thread;
    ~Helper() { pending = tbb::task_handle(); }
  };

  std::optional<tbb::task_arena> arena_;
  std::latch ready_{1};
  std::deque<Helper> helpers_;
};

}  // namespace

void run_on_threads(int wanted, const std::function<void()>& work) {
  Team(affordable_threads(wanted)).run(work);
}

}  // namespace gridbound::api
