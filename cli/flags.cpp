#include "cli/flags.hpp"

#include <boost/program_options.hpp>

#include <algorithm>
#include <map>

namespace gridbound::cli {
namespace {

namespace po = boost::program_options;

std::vector<po::option> split_words(const std::vector<std::string>& words, const api::Options& options) {
  po::options_description described;
  std::vector<std::string> names;
  for (const api::Option& option : options) {
    const std::string both = option.letter == '\0' ? option.name : option.name + ',' + option.letter;
    if (option.value.empty()) {
      described.add_options()(both.c_str(), "");
    } else {
      described.add_options()(both.c_str(), po::value<std::string>(), "");
    }
    names.push_back("--" + option.name);
  }
  try {
    const int style = po::command_line_style::unix_style ^ po::command_line_style::allow_guessing;
    return po::command_line_parser(words).options(described).style(style).run().options;
  } catch (const po::unknown_option& error) {
    const std::string typed = error.get_option_name();
    const std::string flag = typed.substr(0, typed.find('='));
    throw InputError("unknown flag " + api::quote(flag) + api::suggestion(flag, names));
  } catch (const po::error& error) {
    throw InputError(error.what());
  }
}

}  // namespace

const api::Options& common_options() {
  static const api::Options options =
      api::budget_options() +
      api::Options{{"json", "", "print one JSON object and nothing else"},
                   {"progress", "", "show progress even when standard error is not a terminal"},
                   {"help", "", "show this help", "", 'h'}};
  return options;
}

std::string flag_name(const std::string& field) {
  const std::map<std::string, std::string> letters{{"small", "-s/"}, {"large", "-l/"}, {"size", "-S/"}};
  return (letters.contains(field) ? letters.at(field) : "") + "--" + field;
}

api::Arguments parse_flags(const std::vector<std::string>& words, const api::Options& options) {
  api::Arguments arguments;
  for (const po::option& given : split_words(words, options)) {
    const std::string value = given.value.empty() ? "" : given.value.front();
    const auto option = std::ranges::find(options, given.string_key, &api::Option::name);
    if (option == options.end()) {
      arguments.add_operand(value);
      continue;
    }
    const std::string flag = flag_name(option->name);
    if (value.starts_with("--") && given.original_tokens.size() > 1)
      throw InputError(flag + " needs a value");
    if (arguments.has(option->name) && !option->repeatable && !option->value.empty()) {
      throw InputError(flag + " is given twice");
    }
    arguments.add(option->name, value);
  }
  return arguments;
}

}  // namespace gridbound::cli
