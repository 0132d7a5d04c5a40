#pragma once

#include <map>
#include <string>
#include <vector>

#include "api/formats/sizes.hpp"
#include "engine/policies/counter_program.hpp"

namespace gridbound::api {

// The words for a program's variables: left(S), count(S), and the counters' names.
class VariableNames {
 public:
  VariableNames(const Instance& instance, const Symbols& symbols, std::vector<std::string> counters);

  // Comparisons with "and" between them; docs/strategies.md has the syntax. Throws InputError.
  std::vector<Condition> parse(std::string_view text) const;
  // Throws InputError if there is none.
  CounterProgram::Index counter_of(std::string_view name) const;

  std::string name(std::size_t variable) const;
  // What parse reads back.
  std::string text(const Condition& condition) const;
  // "2*left(S) - count(L)". With `scaled`, the first count is the scale t.
  std::string sum_text(const std::map<std::size_t, Rational>& factors, const Rational& constant = 0,
                       bool scaled = false) const;

 private:
  class Parser;
  friend std::vector<Rational> parse_sum(std::string_view text, const std::vector<std::string>& names);

  const Instance& instance_;
  Symbols symbols_;
  std::vector<std::string> counters_;
};

// The factors of a sum of multiples of these names, written as a side of a condition is. Throws InputError.
std::vector<Rational> parse_sum(std::string_view text, const std::vector<std::string>& names);

}  // namespace gridbound::api
