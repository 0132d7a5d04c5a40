#pragma once

#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "cli/input/text.hpp"

namespace gridbound::cli {

// A flag. Parsing, help, completion and the keys of a batch grid all come from these declarations.
struct Option {
  std::string name;
  std::string value;  // its placeholder; empty for a switch
  std::string help;
  char letter = '\0';
  bool repeatable = false;
};
using Options = std::vector<Option>;

Options operator+(Options first, const Options& second);

// The flags of one run, as typed, by long name.
class Arguments {
 public:
  void add(const std::string& name, std::string value) { values_[name].push_back(std::move(value)); }
  void add_operand(std::string operand) { operands_.push_back(std::move(operand)); }

  bool has(const std::string& name) const { return values_.contains(name); }
  std::vector<std::string> all(const std::string& name) const {
    return has(name) ? values_.at(name) : std::vector<std::string>();
  }
  std::optional<std::string> text(const std::string& name) const {
    return has(name) ? std::optional(values_.at(name).back()) : std::nullopt;
  }
  const std::vector<std::string>& operands() const { return operands_; }
  // Throws InputError, asking for `what`, unless there is exactly one.
  const std::string& only_operand(const std::string& what) const;

  // The flag's value through `parse`, if it was given. An InputError gets the flag's name.
  template <class Parse>
  auto get(const std::string& name, Parse parse) const -> std::optional<decltype(parse(name))> {
    if (!has(name)) return std::nullopt;
    return blaming(flag_name(name), [&] { return parse(values_.at(name).back()); });
  }
  std::optional<std::int64_t> integer(const std::string& name, std::int64_t least, std::int64_t most) const;
  // The flag's value, which must be one of `names`; the first of them by default.
  std::string choice(const std::string& name, const std::vector<std::string>& names) const;

  // "--memory", or "-s/--small" for the three flags that are mostly typed short.
  static std::string flag_name(const std::string& name);

 private:
  std::map<std::string, std::vector<std::string>> values_;
  std::vector<std::string> operands_;
};

// Throws InputError for an unknown, repeated or incomplete flag.
Arguments parse_arguments(const std::vector<std::string>& words, const Options& options);

}  // namespace gridbound::cli
