#pragma once

#include <chrono>
#include <functional>
#include <string>
#include <vector>

#include "api/request/options.hpp"
#include "api/request/report.hpp"

namespace gridbound::api {

// A request that has been read and checked.
struct Task {
  std::function<Report(Budget&)> run;
  // For a grid: the instance, and a guess at the work.
  Json subject = {};
  std::uint64_t effort = 1;
};

// All that the command line, a grid and Python know of a command.
struct Command {
  std::string name;
  std::string summary;
  std::string usage;  // what follows the name
  Options options;
  std::vector<std::string> examples;
  // Reads the fields into the command's typed request, quickly and without side effects. Throws InputError.
  std::function<Task(const Arguments&)> read;
  bool takes_operands = false;
  // Its time limit if neither that nor "rounds" is given.
  std::optional<std::chrono::milliseconds> default_time = {};

  // The budget must outlive the task.
  Task prepare(Arguments arguments, const Budget& budget = Budget::unlimited()) const;
};

const std::vector<Command>& commands();
// Throws InputError if there is none of this name.
const Command& find_command(const std::string& name);

// "threads", "memory" and "time-limit".
const Options& budget_options();
std::optional<int> read_threads(const Arguments& arguments);
Limits read_limits(const Arguments& arguments, Limits defaults);
// With this machine's defaults, and the command's.
Limits read_limits(const Command& command, const Arguments& arguments);

// Runs `work` with the threads that the arguments ask for, or all that this process may use.
void with_threads(const Arguments& arguments, const std::function<void()>& work);

// Reads and runs a request within the budget. Throws InputError.
Report execute(const Command& command, const Arguments& arguments, Budget& budget);

Command ratio_command();
Command optimal_command();
Command worst_command();
Command replay_command();
Command solve_command();
Command adversary_command();
Command bounds_command();
Command audit_command();
Command prove_command();
Command play_command();
Command hunt_command();
Command batch_command();

}  // namespace gridbound::api
