#include "api/request/command.hpp"

#include "api/formats/numbers.hpp"
#include "api/system/machine.hpp"
#include "api/system/threads.hpp"
#include "engine/lp/rational.hpp"

namespace gridbound::api {

Task Command::prepare(Arguments arguments, const Budget& budget) const {
  const Watch watch(budget);
  arguments.budget = &budget;
  arguments.use_fallbacks(options);
  require_separate_files(options, arguments);
  return read(arguments);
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

Limits read_limits(const Command& command, const Arguments& arguments) {
  return read_limits(
      arguments, {arguments.has("rounds") ? std::nullopt : command.default_time, available_memory() / 4 * 3});
}

void with_threads(const Arguments& arguments, const std::function<void()>& work) {
  guard_rationals();
  run_on_threads(read_threads(arguments).value_or(usable_cpus()), work);
}

Report execute(const Command& command, const Arguments& arguments, Budget& budget) {
  const Watch watch(budget);
  Report report;
  const auto stopped = until_stopped([&] { report = command.prepare(arguments, budget).run(budget); });
  report.mark_stopped(stopped);
  return report;
}

}  // namespace gridbound::api
