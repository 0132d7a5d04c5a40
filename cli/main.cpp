#include <tbb/global_control.h>
#include <tbb/task_arena.h>
#include <unistd.h>

#include <csignal>
#include <iostream>

#include "cli/command.hpp"
#include "cli/help.hpp"
#include "cli/output/progress.hpp"
#include "cli/system/machine.hpp"

namespace gridbound::cli {
namespace {

void print(const std::string& text) {
  std::cout << text << std::flush;
  if (!std::cout) throw InputError("cannot write to standard output");
}

void complain(const std::string& message) {
  std::cerr << "gridbound: " << message << '\n';
}

const Command& find_command(const std::string& name) {
  std::vector<std::string> names;
  for (const Command& command : commands()) {
    if (command.name == lower_case(name)) return command;
    names.push_back(command.name);
  }
  throw InputError("unknown command " + quote(name) + suggestion(name, names));
}

Exit deliver(const Report& report, bool as_json) {
  print(as_json ? json_text(report.json) : report.text);
  for (const std::string& note : report.notes) complain(note);
  Exit exit = report.exit;
  for (const auto& write : report.writes) {
    try {
      write();
    } catch (const InputError& error) {
      complain(error.what());
      exit = Exit::kBadInput;
    }
  }
  return exit;
}

Exit run_command(const Command& command, const std::vector<std::string>& words) {
  const Arguments arguments = parse_arguments(words, command.options + common_options());
  if (arguments.has("help")) {
    print(command_help(command));
    return Exit::kDone;
  }
  if (!command.takes_operands && !arguments.operands().empty()) {
    throw InputError("unexpected argument " + quote(arguments.operands().front()) +
                     "; put a value with spaces in quotes");
  }
  const int threads = read_threads(arguments).value_or(usable_cpus());
  const tbb::global_control parallelism(tbb::global_control::max_allowed_parallelism, threads);
  Limits limits = read_limits(arguments, {std::nullopt, available_memory() / 4 * 3});
  if (!limits.time && command.default_time != nullptr) limits.time = command.default_time(arguments);
  const Task task = command.prepare(arguments);

  limits.interrupt = &interrupt_flag();
  Budget budget(limits);
  return tbb::task_arena(threads).execute([&] {
    std::optional<ProgressDisplay> display;
    if (arguments.has("progress") || isatty(STDERR_FILENO) != 0) display.emplace(budget);
    const Report report = task(budget);
    display.reset();
    return deliver(report, arguments.has("json"));
  });
}

Exit dispatch(const std::vector<std::string>& words) {
  if (words.empty()) {
    std::cerr << overview_help();
    return Exit::kBadInput;
  }
  if (words[0] == "--version") {
    print("gridbound " GRIDBOUND_VERSION "\n");
  } else if (words[0] == "--help" || words[0] == "-h" || words[0] == "help") {
    print(words.size() > 1 ? command_help(find_command(words[1])) : overview_help());
  } else {
    return run_command(find_command(words[0]), {words.begin() + 1, words.end()});
  }
  return Exit::kDone;
}

Exit guarded(const std::vector<std::string>& words) {
  try {
    Exit exit = Exit::kStopped;
    if (const auto stopped = until_stopped([&] { exit = dispatch(words); })) {
      complain(std::string("stopped: ") + stopped->what());
    }
    return exit;
  } catch (const InputError& error) {
    complain(error.what());
    return Exit::kBadInput;
  } catch (const std::exception& error) {
    complain(std::string("internal error: ") + error.what());
    return Exit::kInternalError;
  }
}

}  // namespace
}  // namespace gridbound::cli

int main(int argc, char** argv) {
  // A file past `ulimit -f` then fails like one on a full disk, and is cleaned up.
  static_cast<void>(std::signal(SIGXFSZ, SIG_IGN));
  return static_cast<int>(gridbound::cli::guarded({argv + 1, argv + argc}));
}
