#pragma once

#include <functional>
#include <memory>
#include <string>
#include <vector>

#include "engine/model/budget.hpp"
#include "engine/policies/tracer.hpp"

namespace gridbound {

struct ReadingOptions {
  bool any_proportion = false;
  // Whether the program is compared with the policy, on other instances and on both sides of each comparison.
  // That is a sample, not a proof.
  bool tested = true;
  std::vector<std::string> names = {};  // of the sizes, for messages
};

// The program that a policy follows on all instances with these sizes, and in these proportions unless any
// will do. A policy that has none of its own is traced if its language allows, and else asked about each of
// its memories. Throws UnreadableError if neither works.
CounterProgram program_of(const Instance& instance,
                          const std::function<std::unique_ptr<Policy>(const Instance&)>& make,
                          const ReadingOptions& options, Budget& budget);

}  // namespace gridbound
