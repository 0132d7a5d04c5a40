#include "cli/help.hpp"

#include <fmt/core.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include <sstream>

#include "api/views/table.hpp"
#include "cli/flags.hpp"

namespace gridbound::cli {
namespace {

std::string wrapped(const std::string& text, std::size_t indent) {
  std::istringstream words(text);
  std::string lines(indent, ' ');
  std::size_t column = indent;
  for (std::string word; words >> word;) {
    if (column > indent) {
      const bool fits = column + 1 + api::display_width(word) <= terminal_width();
      lines += fits ? " " : '\n' + std::string(indent, ' ');
      column = fits ? column + 1 : indent;
    }
    lines += word;
    column += api::display_width(word);
  }
  return lines + '\n';
}

// The text goes beside the term where there is room, and else below it.
std::string definition(const std::string& term, const std::string& text, std::size_t indent) {
  if (terminal_width() < indent + 36) return "  " + term + '\n' + wrapped(text, 6);
  if (term.size() + 4 > indent) return "  " + term + '\n' + wrapped(text, indent);
  return wrapped(text, indent).replace(2, term.size(), term);
}

}  // namespace

std::string option_synopsis(const api::Option& option) {
  return fmt::format("{}--{}{}{}", option.letter == '\0' ? "" : fmt::format("-{}, ", option.letter),
                     option.name, option.value.empty() ? "" : " ", option.value);
}

std::string overview_help() {
  std::string text =
      wrapped("Gridbound finds exact worst cases and lower bounds for online Grid Scheduling.", 0);
  text += "\nUsage: gridbound COMMAND [FLAGS]\n\nCommands:\n";
  for (const api::Command& command : api::commands()) text += definition(command.name, command.summary, 13);
  text += "\nExample:\n  gridbound worst -s 96 -l 64\n\n";
  return text +
         wrapped(
             "'gridbound COMMAND --help' lists a command's flags, and 'gridbound --version' the version. "
             "Exit codes: 0 done, 1 a claim was refuted, 2 bad input, 3 stopped early.",
             0);
}

std::string command_help(const api::Command& command) {
  std::string text = wrapped(command.summary, 0) + '\n';
  text += wrapped(fmt::format("Usage: gridbound {} {}", command.name, command.usage), 0) + "\nFlags:\n";
  for (const api::Option& option : command.options + common_options()) {
    text += definition(option_synopsis(option), option_help(option), 24);
  }
  text += "\nExamples:\n";
  for (const std::string& example : command.examples)
    text += fmt::format("  gridbound {}\n", api::trimmed(command.name + ' ' + example));
  return text;
}

std::size_t terminal_width() {
  winsize window{};
  long columns = ioctl(STDOUT_FILENO, TIOCGWINSZ, &window) == 0 && window.ws_col > 0 ? window.ws_col : 80;
  if (const char* set = std::getenv("COLUMNS"); set != nullptr && std::strtol(set, nullptr, 10) > 0)
    columns = std::strtol(set, nullptr, 10);
  return std::clamp(columns, 30L, 110L);
}

std::string option_help(const api::Option& option) {
  return option.help + (option.fallback.empty() ? "" : " (default " + option.fallback + ')');
}

}  // namespace gridbound::cli
