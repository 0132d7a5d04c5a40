#include "api/views/progress.hpp"

#include <fmt/format.h>

#include "engine/model/types.hpp"

namespace gridbound::api {

std::string progress_text(const Progress& progress, std::size_t memory) {
  std::string text = progress.stage.empty() ? "working" : progress.stage;
  if (progress.total > 0 && progress.done > 0 && progress.done <= progress.total) {
    const auto spent = (std::chrono::steady_clock::now() - progress.since) / std::chrono::milliseconds(1);
    const Wide seconds = Wide{spent} * (progress.total - progress.done) / progress.done / 1000 + 1;
    text += fmt::format(": {}%, about {} left", Wide{100} * progress.done / progress.total,
                        seconds < 120 ? fmt::format("{} s", seconds) : fmt::format("{} min", seconds / 60));
  } else if (progress.done > 0) {
    text += fmt::format(": {} states", progress.done);
  }
  return memory == 0 ? text : text + ", " + memory_text(memory);
}

}  // namespace gridbound::api
