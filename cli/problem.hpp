#pragma once

#include <string>

#include "cli/command.hpp"
#include "cli/input/notation.hpp"
#include "engine/search/replay.hpp"

namespace gridbound::cli {

inline constexpr Size kMaxS = 100'000'000'000;

// An instance, with the letters that the user wrote it in.
struct Problem {
  Instance instance;
  Symbols symbols;
};

struct NamedReplay {
  std::string policy;
  Replay replay;
};

// The flags that give an instance.
const Options& problem_options();
Problem read_problem(const Arguments& arguments);

// The flags that gave the items, for messages.
std::string item_flags(const Arguments& arguments);

// The first line of a command's output.
std::string problem_text(const Problem& problem);
// A report that starts with the instance, and with Theorem 3.1's limit where it applies.
Report report_on(const Problem& problem);

Json instance_json(const Instance& instance);
Json bins_json(const Bins& bins);
// policy, ratio, alg, opt and bins.
Json result_json(const std::string& policy, const Replay& replay);

}  // namespace gridbound::cli
