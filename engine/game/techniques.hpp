#pragma once

#include <array>
#include <string_view>

namespace gridbound {

// What makes `solve` fast. None changes the value, and tests switch off each in turn.
struct Techniques {
  bool reasonable_replies = true;  // where the algorithm loses nothing by keeping to them
  bool level_pass = true;          // finds most wins before the search
  bool carry_over = true;          // a round starts from the strategies of the one before
  bool final_sweep = true;         // tests the algorithm at the lower end, before a round does
  bool improve_answers = true;     // builds a win from the best recent wins, not the first that sufficed
  bool skips_last = true;          // ignores skipped bins unless the win then fails
  bool join_threads = true;        // once the search is long
};

struct Technique {
  std::string_view name;
  bool Techniques::*used;
};

inline constexpr std::array<Technique, 7> kTechniques{
    {{"reasonable replies", &Techniques::reasonable_replies},
     {"level pass", &Techniques::level_pass},
     {"carry over", &Techniques::carry_over},
     {"final sweep", &Techniques::final_sweep},
     {"improve answers", &Techniques::improve_answers},
     {"skips last", &Techniques::skips_last},
     {"join threads", &Techniques::join_threads}}};
static_assert(sizeof(Techniques) == kTechniques.size());

}  // namespace gridbound
