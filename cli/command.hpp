#pragma once

#include <functional>
#include <nlohmann/json.hpp>
#include <ostream>
#include <string>
#include <vector>

#include "cli/options.hpp"
#include "engine/model/budget.hpp"

namespace gridbound::cli {

using Json = nlohmann::ordered_json;

enum class Exit { kDone = 0, kRefuted = 1, kBadInput = 2, kStopped = 3, kInternalError = 70 };

// What a command found. The answer is printed before any file is written, so a failed write loses nothing.
struct Report {
  Json json = Json::object();
  std::string text;
  Exit exit = Exit::kDone;
  std::vector<std::string> notes;  // for standard error
  std::vector<std::function<void()>> writes;

  // Records that a budget or a signal ended the run.
  void mark_stopped(const Stopped& stopped);
  // For saving progress: a failed write is noted once, and does not end the search.
  void attempt(const std::function<void()>& write);
};

// A command whose input has been checked.
using Task = std::function<Report(Budget&)>;

struct Command {
  std::string name;
  std::string summary;
  std::string usage;  // what follows the name
  Options options;
  std::vector<std::string> examples;
  // Checks all input, quickly and without side effects. Throws InputError.
  std::function<Task(const Arguments&)> prepare;
  bool takes_operands = false;
  // The time limit if none is given.
  std::optional<std::chrono::milliseconds> (*default_time)(const Arguments&) = nullptr;
};

const std::vector<Command>& commands();

// --threads, --memory and --time-limit.
const Options& budget_options();
std::optional<int> read_threads(const Arguments& arguments);
Limits read_limits(const Arguments& arguments, Limits defaults);

// The flags that every command takes, those above included.
const Options& common_options();

// One line of JSON. Bytes that are not UTF-8, as in a file name, are replaced.
std::string json_text(const Json& json);

Command worst_command();
Command replay_command();
Command solve_command();
Command adversary_command();
Command bounds_command();
Command audit_command();
Command prove_command();
Command hunt_command();
Command batch_command();

}  // namespace gridbound::cli
