#include "cli/command.hpp"

#include <array>

#include "cli/input/numbers.hpp"

namespace gridbound::cli {

void Report::mark_stopped(const Stopped& stopped) {
  constexpr std::array kReasons{"time", "memory", "signal"};
  constexpr std::array kFlags{" (--time-limit)", " (--memory)", ""};
  const auto reason = static_cast<std::size_t>(stopped.reason());
  if (exit != Exit::kRefuted) exit = Exit::kStopped;
  json["stopped"] = kReasons[reason];
  notes.push_back(std::string("stopped: ") + stopped.what() + kFlags[reason]);
}

void Report::attempt(const std::function<void()>& write) {
  try {
    write();
  } catch (const InputError& error) {
    if (std::ranges::count(notes, error.what()) == 0) notes.emplace_back(error.what());
  }
}

const std::vector<Command>& commands() {
  static const std::vector<Command> all{
      worst_command(), replay_command(), solve_command(), adversary_command(), bounds_command(),
      audit_command(), prove_command(),  hunt_command(),  batch_command(),
  };
  return all;
}

const Options& budget_options() {
  static const Options options{
      {"threads", "N", "threads to use (default: the CPUs that this process may use)"},
      {"memory", "SIZE", "memory budget, such as 4G (default: three quarters of what is available)"},
      {"time-limit", "TIME", "stop after this long, such as 90s, 5m or 2h"},
  };
  return options;
}

std::optional<int> read_threads(const Arguments& arguments) {
  constexpr int kMaxThreads = 1024;
  return arguments.integer("threads", 1, kMaxThreads);
}

Limits read_limits(const Arguments& arguments, Limits defaults) {
  if (arguments.has("time-limit")) defaults.time = arguments.get("time-limit", parse_duration);
  defaults.memory = arguments.get("memory", parse_memory).value_or(defaults.memory);
  return defaults;
}

const Options& common_options() {
  static const Options options =
      budget_options() + Options{
                             {"json", "", "print one JSON object and nothing else"},
                             {"progress", "", "show progress even when standard error is not a terminal"},
                             {"help", "", "show this help", 'h'},
                         };
  return options;
}

std::string json_text(const Json& json) {
  return json.dump(-1, ' ', false, Json::error_handler_t::replace) + '\n';
}

}  // namespace gridbound::cli
