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

}  // namespace gridbound::cli
