#pragma once

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "api/formats/notation.hpp"
#include "api/formats/toml.hpp"

namespace gridbound::api {

// Removes the keyword and what follows from `text`, and returns what followed.
std::optional<std::string> cut_at(std::string& text, std::string_view keyword);
// Trimmed, and without the empty ones.
std::vector<std::string> parts_between_commas(std::string text);
// "3/2 x" or nothing, before a packing or a counter.
Ratio factor_in(std::string_view text);
// Throws InputError unless it is above 0, with terms that a strategy may have.
Ratio modest(const Rational& amount);

// Reads a value, or each of a list, in lower case; an error gets its line. The node may be null.
void for_each_value(const toml::node* node, const std::function<void(const std::string&)>& read);

// What both versions of a strategy file have. Each throws InputError.
class StrategyParts {
 public:
  struct MixPart {
    std::int64_t share;
    Packing packing;
    std::string after;  // the word that follows it
  };

  StrategyParts(const Instance& instance, const Symbols& symbols, const Budget& budget);

  // In the file, M is the file's own. The strategy serves any instance whose bins lie within its bounds.
  void read_bounds(const Entries& entries, const std::string& text);
  const Symbols& symbols() const { return symbols_; }

  WrittenRuns read_items(const std::string& text, std::vector<std::string>& warnings) const;
  std::size_t kind_of(const WrittenSize& written) const;
  BinRange read_range(std::string text) const;
  // With whole shares, and without those of 0.
  std::vector<MixPart> read_mix(std::string text, Size least_bin) const;

 private:
  const Instance& instance_;
  Symbols symbols_;
  const Budget& budget_;
};

}  // namespace gridbound::api
