#include "cli/progress.hpp"

#include <fmt/core.h>
#include <unistd.h>

#include <condition_variable>
#include <iostream>

#include "cli/help.hpp"
#include "engine/model/types.hpp"

namespace gridbound::cli {

using namespace std::chrono_literals;

std::string progress_text(const Progress& progress, std::size_t memory) {
  std::string text = progress.stage.empty() ? "working" : progress.stage;
  if (progress.total > 0 && progress.done > 0 && progress.done <= progress.total) {
    const auto spent = (std::chrono::steady_clock::now() - progress.since) / 1ms;
    const Wide seconds = Wide{spent} * (progress.total - progress.done) / progress.done / 1000 + 1;
    text += fmt::format(": {}%, about {} left", Wide{100} * progress.done / progress.total,
                        seconds < 120 ? fmt::format("{} s", seconds) : fmt::format("{} min", seconds / 60));
  } else if (progress.done > 0) {
    text += fmt::format(": {} states", progress.done);
  }
  return memory == 0 ? text : text + ", " + memory_text(memory);
}

ProgressDisplay::ProgressDisplay(const Budget& budget)
    : thread_([&budget](const std::stop_token& stop) {
        const bool in_place = isatty(STDERR_FILENO) != 0;
        std::mutex mutex;
        std::unique_lock lock(mutex);
        std::condition_variable_any timer;
        auto pause = 300ms;
        while (!timer.wait_for(lock, stop, pause, [&] { return stop.stop_requested(); })) {
          const std::string text = progress_text(budget.progress(), budget.memory_used());
          std::cerr << (in_place ? "\r\033[K" + text.substr(0, terminal_width() - 1) : text + '\n');
          if (!in_place) pause = std::min(2 * pause, 10'000ms);
        }
        if (in_place) std::cerr << "\r\033[K";
      }) {}

}  // namespace gridbound::cli
