#pragma once

#include <thread>

#include "engine/model/budget.hpp"

namespace gridbound::cli {

// While it lives, shows a budget's progress on standard error: in place on a terminal, else line by line.
class ProgressDisplay {
 public:
  explicit ProgressDisplay(const Budget& budget);

 private:
  std::jthread thread_;
};

// "sweeping at 5/4: 40%, about 12 s left, 310.2 MiB"
std::string progress_text(const Progress& progress, std::size_t memory);

}  // namespace gridbound::cli
