#include "api/formats/linear_runs.hpp"

#include <boost/algorithm/string/replace.hpp>

#include "api/formats/conditions.hpp"
#include "api/formats/notation.hpp"
#include "api/formats/text.hpp"

namespace gridbound::api {
namespace {

std::string in_plain_letters(std::string_view text) {
  std::string plain = plain_punctuation(text);
  boost::replace_all(plain, "ℓ", "l");
  boost::replace_all(plain, "×", "x");
  boost::replace_all(plain, "X", "x");
  return plain;
}

LinearRun parse_linear_run(std::string_view entry) {
  const std::size_t sign = entry.find('x');
  const auto refusal = [&] {
    return InputError("cannot read " + quote(entry) +
                      ": a batch is like (s/2 + l) x 2S, whose amount is a sum of multiples of s and l");
  };
  if (sign == std::string_view::npos) throw refusal();
  std::vector<Rational> factors;
  try {
    factors = parse_sum(lower_case(entry.substr(0, sign)), {"s", "l"});
  } catch (const InputError&) {
    throw refusal();
  }
  return {{factors[0], factors[1]}, parse_size(entry.substr(sign + 1))};
}

}  // namespace

bool has_linear_amounts(std::string_view text) {
  const std::string plain = lower_case(in_plain_letters(text));
  const std::size_t end = plain.find_first_of("x,;#");
  const std::string_view amount = trimmed(std::string_view(plain).substr(0, end));
  // In "S 2xL", the letter is a size of its own.
  const std::string_view last_word = amount.substr(amount.find_last_of(" \t\n") + 1);
  return end != std::string::npos && plain[end] == 'x' &&
         (last_word.find_first_of("sl") != std::string_view::npos || amount.starts_with('('));
}

std::vector<LinearRun> parse_linear_runs(std::string_view text, const Budget& budget) {
  std::vector<LinearRun> runs;
  for_each_line(
      in_plain_letters(text),
      [&](int /*number*/, std::string_view line) {
        while (!line.empty()) {
          const std::string_view entry = line.substr(0, line.find_first_of(",;"));
          line.remove_prefix(std::min(entry.size() + 1, line.size()));
          if (trimmed(entry).empty()) continue;
          runs.push_back(parse_linear_run(trimmed(entry)));
          check_growth(runs, budget);
        }
      },
      budget);
  return runs;
}

}  // namespace gridbound::api
