#pragma once

#include <functional>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "api/formats/text.hpp"
#include "engine/policies/lua_policy.hpp"

namespace gridbound::api {

// A field of a request. Flags, help, completion, the keys of a grid and Python's keywords all come from
// these.
struct Option {
  std::string name;
  std::string value;  // its placeholder; empty for a switch
  std::string help;
  std::string fallback = {};  // its value if none is given
  char letter = '\0';
  bool repeatable = false;
  bool written = false;  // it names a file or a folder that the command writes
};

using Options = std::vector<Option>;

Options operator+(Options first, const Options& second);

using PolicyMaker = std::function<std::unique_ptr<Policy>(const Instance&)>;

// The fields of one request, as text, by name.
class Arguments {
 public:
  void add(const std::string& name, std::string value) { values_[name].push_back(std::move(value)); }
  void add_operand(std::string operand) { operands_.push_back(std::move(operand)); }
  void use_fallbacks(const Options& options);

  // Whether it was given. The others below also see fallbacks.
  bool has(const std::string& name) const { return values_.contains(name); }
  std::vector<std::string> all(const std::string& name) const;
  std::optional<std::string> text(const std::string& name) const;

  const std::vector<std::string>& operands() const { return operands_; }
  // Throws InputError, asking for `what`, unless there is exactly one.
  const std::string& only_operand(const std::string& what) const;

  // The field's value through `parse`, if it has one. An InputError gets the field's name.
  template <class Parse>
  auto get(const std::string& name, Parse parse) const -> std::optional<decltype(parse(name))> {
    const std::optional<std::string> typed = text(name);
    if (!typed) return std::nullopt;
    return blaming(field(name), [&] { return parse(*typed); });
  }
  std::optional<std::int64_t> integer(const std::string& name, std::int64_t least, std::int64_t most) const;
  // The field's value, which must be one of `names`.
  std::string choice(const std::string& name, const std::vector<std::string>& names) const;
  // The file to write, if given, after a check that it can be written, so that no search ends in vain.
  std::optional<std::string> output_path(const std::string& name) const;

  // Throws InputError if one of the others is given with this field.
  void refuse_beside(const std::string& name, const std::vector<std::string>& others) const;

  // Tells the caller at once, with `where` before each.
  void warn(const std::string& where, const std::vector<std::string>& doubts) const;

  // What the caller supplies besides text.
  const Budget* budget = &Budget::unlimited();  // for reading the files that it names
  std::function<void(const std::string&)> on_warning;
  std::string program;                              // the path of gridbound, for the jobs of a batch
  PrintLine on_print;                               // for what a Lua policy prints
  std::map<std::string, PolicyMaker> own_policies;  // by the name that the field "policy" gives

 private:
  std::map<std::string, std::vector<std::string>> values_;
  std::map<std::string, std::string> fallbacks_;
  std::vector<std::string> operands_;
};

// Throws InputError if a file to write is called "-", or is also read or written under another field.
void require_separate_files(const Options& options, const Arguments& arguments);

Option output_option(std::string name, std::string help, std::string value = "FILE");
Option certificate_option();
Option coq_option(const std::string& what);
Option dot_option(const std::string& what);
Option latex_option();
Option plot_option(const std::string& what);
// The file of "plot", if given, after a check of its type, its folder and gnuplot.
std::optional<std::string> plot_path(const Arguments& arguments);

}  // namespace gridbound::api
