#pragma once

#include <vector>

#include "game.hpp"

namespace gridbound::checker {

struct Answer {
  Int lo;
  Int hi;
  Int next;
};
struct State {
  Items left;
  std::vector<Answer> answers;
};
// A complete online algorithm. It starts in its last state.
using Algorithm = std::vector<State>;

// Each reads one section and fails at its first wrong line.
Algorithm read_algorithm(Lines& lines, const Game& game);

// The largest q·ALG − p·OPT over all bin sequences.
Weight heaviest_play(const Game& game, const Algorithm& algorithm, Fraction ratio, const Lines& lines);

// A lower bound on the q·ALG − p·OPT that the adversary forces. Adds its moves to `nodes`.
Weight read_adversary(Lines& lines, const Game& game, Fraction ratio, Int& nodes);

// q·ALG − p·OPT on the witness's bins, with the witness's packing for OPT.
Weight read_witness(Lines& lines, const Game& game, const Algorithm& algorithm, Fraction ratio);

}  // namespace gridbound::checker
