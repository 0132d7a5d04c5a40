#include <unistd.h>

#include <csignal>
#include <filesystem>
#include <iostream>

#include "cli/flags.hpp"
#include "cli/help.hpp"
#include "cli/manual.hpp"
#include "cli/progress.hpp"
#include "cli/signals.hpp"

namespace gridbound::cli {
namespace {

using api::Exit;

void complain(const std::string& message) {
  std::cerr << "gridbound: " + api::worded(message, flag_name) + '\n';
}

// A reader that has gone must not cost the files that are still to be written. One that closes its pipe, as
// `head` does, has all that it wants.
bool print(const std::string& text) {
  if (std::cout << text << std::flush || errno == EPIPE) return true;
  complain("cannot write to standard output");
  return false;
}

Exit show(const std::string& text) {
  return print(text) ? Exit::kDone : Exit::kBadInput;
}

Exit run_command(const api::Command& command, const std::vector<std::string>& words) {
  api::Arguments arguments = parse_flags(words, command.options + common_options());
  if (arguments.has("help")) return show(command_help(command));
  if (!command.takes_operands && !arguments.operands().empty()) {
    throw InputError("unexpected argument " + api::quote(arguments.operands().front()) +
                     "; put a value with spaces in quotes");
  }
  std::error_code ignored;
  arguments.program = std::filesystem::read_symlink("/proc/self/exe", ignored);
  arguments.on_warning = [](const std::string& warning) { complain("warning: " + warning); };
  arguments.on_print = [](const std::string& line) { std::cerr << line + '\n'; };
  Limits limits = api::read_limits(command, arguments);
  limits.interrupt = &interrupt_flag();
  Budget budget(limits);
  api::Report report;
  api::with_threads(arguments, [&] {
    std::optional<ProgressDisplay> display;
    try {
      if (arguments.has("progress") || isatty(STDERR_FILENO) != 0) display.emplace(budget);
    } catch (const std::system_error&) {
      complain("warning: there is no thread to spare for showing progress");
    }
    report = api::execute(command, arguments, budget);
    display.reset();
    if (!print(arguments.has("json") ? api::json_text(report.json) : report.text) &&
        report.exit == Exit::kDone)
      report.exit = Exit::kBadInput;
    for (const std::string& note : std::exchange(report.notes, {})) complain(note);
    report.write_files(budget);
    for (const std::string& note : report.notes) complain(note);
  });
  return report.exit;
}

Exit dispatch(const std::vector<std::string>& words) {
  if (words.empty()) {
    std::cerr << overview_help();
    return Exit::kBadInput;
  }
  if (words[0] == "--version") return show("gridbound " GRIDBOUND_VERSION "\n");
  if (words[0] == "--man-page") return show(man_page());
  if (words[0] == "--completion") return show(bash_completion());
  if (words[0] == "--help" || words[0] == "-h" || words[0] == "help") {
    return show(words.size() > 1 ? command_help(api::find_command(words[1])) : overview_help());
  }
  return run_command(api::find_command(words[0]), {words.begin() + 1, words.end()});
}

Exit guarded(const std::vector<std::string>& words) {
  try {
    Exit exit = Exit::kStopped;
    if (const auto stopped = until_stopped([&] { exit = dispatch(words); }))
      complain(std::string("stopped: ") + stopped->what());
    return exit;
  } catch (const InputError& error) {
    complain(api::message_of(error));
    return Exit::kBadInput;
  } catch (const std::exception& error) {
    complain(std::string("internal error: ") + error.what());
    return Exit::kInternalError;
  }
}

}  // namespace
}  // namespace gridbound::cli

int main(int argc, char** argv) {
  // A write past `ulimit -f`, or to a closed pipe, then fails like any other.
  for (const int number : {SIGXFSZ, SIGPIPE}) static_cast<void>(std::signal(number, SIG_IGN));
  return static_cast<int>(gridbound::cli::guarded({argv + 1, argv + argc}));
}
