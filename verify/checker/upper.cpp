// The upper bound: an algorithm, and the worst that can happen to it.

#include <algorithm>
#include <set>
#include <unordered_map>
#include <utility>

#include "strategies.hpp"

namespace gridbound::checker {
namespace {

constexpr Weight kNever = -(Weight{1} << 126U);

// Carries forward, for each state and each set of items that OPT may have left there, the highest weight of
// a play that leads to both.
class ForwardPass {
 public:
  ForwardPass(const Game& game, const Algorithm& algorithm, Fraction ratio)
      : game_(game),
        algorithm_(algorithm),
        ratio_(ratio),
        arrivals_(algorithm.size()),
        weights_(game.all + 1, kNever) {
    for (Items items = 1; items <= game.all; ++items) {
      if (game.volume(items) <= game.max_bin) sums_.insert(game.volume(items));
    }
    sums_.insert(game.max_bin + 1);
  }

  Weight run() {
    Weight heaviest = kNever;
    arrivals_.back().emplace_back(game_.all, 0);
    for (Int id = std::ssize(algorithm_) - 1; id >= 0; --id) {
      std::vector<Items> open;  // a heap, so that OPT's moves on skipped bins come before their results
      const auto arrive = [&](Items opt, Weight weight) {
        if (weights_[opt] == kNever) {
          open.push_back(opt);
          std::ranges::push_heap(open);
        }
        weights_[opt] = std::max(weights_[opt], weight);
      };
      for (const auto& [opt, weight] : std::exchange(arrivals_[id], {})) arrive(opt, weight);
      const std::vector<Answer> answers = split_at_sums(algorithm_[id].answers);
      while (!open.empty()) {
        std::ranges::pop_heap(open);
        const Items opt = open.back();
        open.pop_back();
        const Weight weight = std::exchange(weights_[opt], kNever);
        if (opt == 0 && algorithm_[id].left == 0) heaviest = std::max(heaviest, weight);
        if (is_dominated(opt, weight)) continue;
        for (const auto& [lo, hi, next] : answers) {
          const Int alg_pays = algorithm_[next].left == algorithm_[id].left ? 0 : 1;
          for (const Items after : moves(opt, lo)) {
            // The gain is linear in the bin's size, so an end of the range has the most.
            const Weight per_unit = ratio_.weight(alg_pays, after == opt ? 0 : 1);
            const Weight reached = weight + per_unit * (per_unit > 0 ? hi : lo);
            if (next != id) arrivals_[next].emplace_back(after, reached);
            if (next == id && after != opt) arrive(after, reached);
          }
        }
      }
    }
    return heaviest;
  }

 private:
  // Between two sums of item sizes, OPT has the same thrifty packings for every bin.
  std::vector<Answer> split_at_sums(const std::vector<Answer>& answers) const {
    std::vector<Answer> parts;
    for (const Answer& answer : answers) {
      for (Int lo = answer.lo; lo <= answer.hi; lo = parts.back().hi + 1) {
        parts.push_back({lo, std::min(answer.hi, *sums_.upper_bound(lo) - 1), answer.next});
      }
    }
    return parts;
  }

  // With one item fewer and no lower weight, OPT does at least as well (the fewer-items lemma).
  bool is_dominated(Items opt, Weight weight) const {
    for (std::size_t kind = 0; kind < game_.sizes.size(); ++kind) {
      if (game_.count(opt, kind) > 0 && weights_[opt - game_.units[kind]] >= weight) return true;
    }
    return false;
  }

  const std::vector<Items>& moves(Items opt, Int bin) {
    const auto [at, fresh] = moves_[bin].try_emplace(opt);
    if (fresh) at->second = game_.thrifty_results(opt, bin);
    return at->second;
  }

  const Game& game_;
  const Algorithm& algorithm_;
  Fraction ratio_;
  std::set<Int> sums_;
  std::vector<std::vector<std::pair<Items, Weight>>> arrivals_;  // by state
  std::vector<Weight> weights_;                                  // in the current state
  std::unordered_map<Int, std::unordered_map<Items, std::vector<Items>>> moves_;
};

}  // namespace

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
    lines.require(covered == game.max_bin, "the bin ranges stop short of the largest bin");
  }
  lines.require(algorithm.back().left == game.all, "the last state must have all of the instance's items");
  return algorithm;
}

Weight heaviest_play(const Game& game, const Algorithm& algorithm, Fraction ratio, const Settings&) {
  return ForwardPass(game, algorithm, ratio).run();
}

}  // namespace gridbound::checker
