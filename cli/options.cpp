#include "cli/options.hpp"

#include <algorithm>
#include <boost/program_options.hpp>

#include "cli/input/numbers.hpp"

namespace gridbound::cli {
namespace {

namespace po = boost::program_options;

std::vector<po::option> split_words(const std::vector<std::string>& words, const Options& options) {
  po::options_description described;
  std::vector<std::string> names;
  for (const Option& option : options) {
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
    throw InputError("unknown flag " + quote(flag) + suggestion(flag, names));
  } catch (const po::error& error) {
    throw InputError(error.what());
  }
}

}  // namespace

Options operator+(Options first, const Options& second) {
  first.insert(first.end(), second.begin(), second.end());
  return first;
}

std::optional<std::int64_t> Arguments::integer(const std::string& name, std::int64_t least,
                                               std::int64_t most) const {
  return get(name, [&](const std::string& typed) { return parse_integer(typed, least, most); });
}

const std::string& Arguments::only_operand(const std::string& what) const {
  if (operands_.size() != 1) throw InputError("give one file: " + what);
  return operands_.front();
}

std::string Arguments::choice(const std::string& name, const std::vector<std::string>& names) const {
  const auto known = [&](const std::string& typed) {
    std::string chosen = canonical_name(typed);
    if (std::ranges::find(names, chosen) != names.end()) return chosen;
    throw InputError("unknown value " + quote(typed) + suggestion(chosen, names));
  };
  return get(name, known).value_or(names.front());
}

std::string Arguments::flag_name(const std::string& name) {
  const std::map<std::string, std::string> letters{{"small", "-s/"}, {"large", "-l/"}, {"size", "-S/"}};
  return (letters.contains(name) ? letters.at(name) : "") + "--" + name;
}

Arguments parse_arguments(const std::vector<std::string>& words, const Options& options) {
  Arguments arguments;
  for (const po::option& given : split_words(words, options)) {
    const std::string value = given.value.empty() ? "" : given.value.front();
    const auto option = std::ranges::find(options, given.string_key, &Option::name);
    if (option == options.end()) {
      arguments.add_operand(value);
      continue;
    }
    const std::string flag = Arguments::flag_name(option->name);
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
