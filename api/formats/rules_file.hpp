#pragma once

#include <string>
#include <vector>

#include "api/formats/sizes.hpp"
#include "engine/model/budget.hpp"
#include "engine/policies/counter_program.hpp"

namespace gridbound::api {

// Whether a strategy file is of version 2, a list of rules. Throws InputError if it is no TOML of a known
// version.
bool lists_rules(const std::string& text);

// Such a file, for this instance's sizes; docs/strategies.md has the format. Throws InputError with the line.
CounterProgram parse_rules(const std::string& text, const Instance& instance, const Symbols& symbols,
                           std::vector<std::string>& warnings, const Budget& budget);

// What parse_rules reads back, after a comment.
std::string rules_text(const CounterProgram& program, const Instance& instance, const Symbols& symbols,
                       const std::string& comment);

// A rule's entries, as the file has them; each is empty where the rule needs none.
struct RuleWords {
  std::string state;
  std::string bins;
  std::string when;
  std::string pack;
  std::string then;
  std::string next;
};
RuleWords words_of(const CounterProgram::Rule& rule, const CounterProgram& program, const Instance& instance,
                   const Symbols& symbols);

}  // namespace gridbound::api
