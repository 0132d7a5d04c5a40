// The upper bound: an algorithm, and that it keeps the rules.

#include "strategies.hpp"

namespace gridbound::checker {
Algorithm read_algorithm(Lines& lines, const Game& game) {
  lines.next("algorithm");
  const Int states = lines.integer(lines.word(), 1, kMaxNodes);
  Algorithm algorithm;
  for (Int id = 0; id < states; ++id) {
    lines.next(std::to_string(id));
    lines.expect("left");
    State& state = algorithm.emplace_back(State{game.read_items(lines, lines.word()), {}});
    lines.require((state.left == 0) == (id == 0), "state 0, and no other, must have no items left");
    lines.expect("bins");
    Int covered = game.first_bin() - 1;
    while (lines.more()) {
      const auto [range, target] = lines.split(lines.word(), ':');
      const auto [lo, hi] = lines.split(range, '-');
      const Answer answer{lines.integer(lo, 1, game.max_bin), lines.integer(hi, 1, game.max_bin),
                          lines.integer(target, 0, kMaxNodes)};
      lines.require(answer.lo == covered + 1 && answer.lo <= answer.hi,
                    "the bin ranges have a gap or an overlap");
      lines.require(answer.next <= id, "a forward reference");
      game.require_thrifty(lines, state.left, algorithm[answer.next].left, answer.lo, answer.hi);
      state.answers.push_back(answer);
      covered = answer.hi;
    }
    lines.keep(96 + 32 * std::ssize(state.answers));
    lines.require(covered == game.max_bin, "the bin ranges stop short of the largest bin");
  }
  lines.require(algorithm.back().left == game.all, "the last state must have all of the instance's items");
  return algorithm;
}

}  // namespace gridbound::checker
