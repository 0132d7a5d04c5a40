// The proof of a ratio's lower end: one run for every large m.
#pragma once

#include "program.hpp"

namespace gridbound::checker {

struct ListedRun {
  using Pair = std::pair<Rational, Rational>;  // slope·m + offset; it compares as the pair does

  struct Word {
    std::optional<Size> bin;  // or else the parts
    Packing load;             // OPT's, in that bin
    std::vector<std::pair<Rational, std::size_t>> parts;
    int depth = 0;
  };
  struct Give {
    Int line;
    Pair times;
    std::size_t word;
  };

  Int line = 0;
  std::vector<Pair> counts;
  std::vector<Word> words;
  std::vector<Give> gives;
};

// From the rest of the line "family" to the line after the last "give".
ListedRun read_run(Lines& lines, RatioGame& game);
// Throws Invalid.
void check_run(const Lines& lines, const RatioGame& game, const ListedRun& run);

}  // namespace gridbound::checker
