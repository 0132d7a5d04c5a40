// A certificate of a ratio, version 2, as it is written. docs/ratio-certificates.md specifies it.
#pragma once

#include <map>
#include <optional>
#include <vector>

#include "piece.hpp"

namespace gridbound::checker {

struct Variable {
  char letter;
  std::size_t index = 0;
  friend auto operator<=>(const Variable& a, const Variable& b) = default;
};
using Terms = std::map<Variable, Rational>;

struct ListedProgram {
  struct Condition {
    Rational constant;
    Terms terms;
  };
  struct Change {
    bool sets;
    Rational amount;
  };
  struct Option {
    Rational share;
    Packing packing;
    std::size_t next;
    std::map<std::size_t, Change> changes;  // by counter
  };
  struct Rule {
    std::size_t state;
    Size lo;
    Size hi;
    std::vector<Condition> conditions;
    std::vector<Option> options;
    std::size_t first_arrears;

    // What taking an option adds to each arrears that it changes.
    Terms arrears_changes(std::size_t option) const;
  };

  std::size_t states = 1;
  std::size_t counters = 0;
  std::size_t arrears = 0;
  std::vector<Rule> rules;
  std::map<std::size_t, std::vector<std::size_t>> rules_of;  // by state
};

// The game that the claim is about.
struct RatioGame {
  Setting setting;
  bool any_proportion = false;
  Rational lower;
  Rational upper;
  Rational additive;
  Int claim_line = 0;
  std::optional<Piece> piece = {};  // then the proportions are free, and this is the claim
  Numbers ratios = {};              // by w, which is ALG less this times OPT
  ListedProgram program = {};
  Numbers unit = {};  // the counts in lowest terms
  Size first_bin = {};
  Packing caps = {};
  std::vector<Packing> loads = {};  // all that fit a bin

  std::size_t kinds() const { return setting.sizes.size(); }
  bool fits(const Packing& left, Size bin) const;
  Packing cut_and_topped_up(const Packing& left, Size bin, Packing packing) const;
};

// The policies that a curve's parts have listed so far.
struct CurvePrograms {
  ListedProgram last;
  std::vector<Size> sizes;  // its own
  std::size_t count = 0;
};

// From the rest of the line "ratio" to the line after the policy. Within a curve, it takes the programs.
RatioGame read_ratio_game(Lines& lines, CurvePrograms* programs = nullptr);

// The parts that the proofs share.
std::size_t read_index(Lines& lines, std::size_t count);
Rational read_whole(Lines& lines);
Packing read_counts(Lines& lines, const RatioGame& game);
// To the end of the line; only variables with these letters.
Terms read_terms(Lines& lines, const RatioGame& game, std::string_view letters);

}  // namespace gridbound::checker
