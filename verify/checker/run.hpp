// The proof of a ratio's lower end: one run for every large m.
#pragma once

#include "program.hpp"

namespace gridbound::checker {

struct ListedRun {
  // slopes[0]·m₀ + slopes[1]·m₁ + offset, for all large m₀ and m₁. Only a piece has the second slope.
  struct Growing {
    Two slopes;
    Rational offset;

    bool grows() const { return slopes[0] != 0 || slopes[1] != 0; }
    bool is_at_least(int least) const {
      return slopes[0] >= 0 && slopes[1] >= 0 && (grows() || offset >= least);
    }
    bool is_negative() const { return slopes[0] <= 0 && slopes[1] <= 0 && (grows() || offset < 0); }
    friend bool operator==(const Growing& a, const Growing& b) = default;
  };

  struct Word {
    std::optional<Size> bin;  // or else the parts
    Packing load;             // OPT's, in that bin
    std::vector<std::pair<Rational, std::size_t>> parts;
    int depth = 0;
  };
  struct Give {
    Int line;
    Growing times;
    std::size_t word;
  };

  Int line = 0;
  std::vector<Growing> counts;
  std::vector<Word> words;
  std::vector<Give> gives;
};

// From the rest of the line "family" to the line after the last "give".
ListedRun read_run(Lines& lines, RatioGame& game);
// Throws Invalid.
void check_run(const Lines& lines, const RatioGame& game, const ListedRun& run);

}  // namespace gridbound::checker
