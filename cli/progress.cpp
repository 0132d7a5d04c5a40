#include "cli/progress.hpp"

#include <fmt/core.h>
#include <unistd.h>

#include <condition_variable>
#include <iostream>

#include "api/views/progress.hpp"
#include "cli/help.hpp"

namespace gridbound::cli {

using namespace std::chrono_literals;

ProgressDisplay::ProgressDisplay(const Budget& budget)
    : thread_([&budget](const std::stop_token& stop) {
        const bool in_place = isatty(STDERR_FILENO) != 0;
        std::mutex mutex;
        std::unique_lock lock(mutex);
        std::condition_variable_any timer;
        auto pause = 300ms;
        while (!timer.wait_for(lock, stop, pause, [&] { return stop.stop_requested(); })) {
          const std::string text = api::progress_text(budget.progress(), budget.memory_used());
          std::cerr << (in_place ? "\r\033[K" + text.substr(0, terminal_width() - 1) : text + '\n');
          if (!in_place) pause = std::min(2 * pause, 10'000ms);
        }
        if (in_place) std::cerr << "\r\033[K";
      }) {}

}  // namespace gridbound::cli
