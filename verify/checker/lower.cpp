// The lower bound: an adversary against every algorithm, or one bin sequence against a given one.

#include <algorithm>

#include "strategies.hpp"

namespace gridbound::checker {
namespace {

constexpr Weight kMaxWeight = Weight{1} << 124U;

// If OPT has at most these items left, the adversary gains at least this weight from here on.
struct OptPlan {
  Items opt;
  Weight gain;
};
struct Move {
  Items left;
  std::vector<OptPlan> plans;
};

void read_replies(Lines& lines, const Game& game, Fraction ratio, const std::vector<Move>& earlier,
                  Move& move) {
  const Int bin = lines.integer(lines.word(), game.min_bin, game.max_bin);
  lines.expect("replies");
  std::vector<Items> answered;
  while (lines.more()) {
    const auto [target, list] = lines.split(lines.word(), ':');
    const Int id = lines.integer(target, 0, kMaxNodes);
    lines.require(id < std::ssize(earlier), "a forward reference");
    const Move& next = earlier[id];
    game.require_thrifty(lines, move.left, next.left, bin, bin);
    answered.push_back(next.left);
    const std::vector<Int> origins = lines.integers(list, std::ssize(move.plans) - 1);
    lines.require(origins.size() == next.plans.size(), "each plan after a reply needs one origin");
    for (std::size_t at = 0; at < origins.size(); ++at) {
      OptPlan& plan = move.plans[origins[at]];
      lines.require(game.excess(plan.opt, next.plans[at].opt) <= bin, "OPT's packing is overfull");
      const Weight gain =
          ratio.weight(next.left == move.left ? 0 : bin, game.smallest(plan.opt) > bin ? 0 : bin);
      plan.gain = std::min(plan.gain, next.plans[at].gain + gain);
    }
  }
  std::ranges::sort(answered);
  lines.require(answered == game.thrifty_results(move.left, bin), "a reply is missing, or is listed twice");
}

// With a least bin size: for each set of items, the cost of some way of packing it in bins of the adversary's
// choice. Without one, bins that the items fill exactly cost their volume, and the table is empty.
std::vector<Int> closing_costs(const Lines& lines, const Game& game) {
  if (game.min_bin <= game.smallest(game.all)) return {};
  lines.keep(16 * game.all);
  std::vector<Items> loads;
  std::vector<Int> costs(game.all + 1);
  for (Items items = 1; items <= game.all; ++items) {
    lines.keep(0);
    if (game.volume(items) <= game.max_bin) loads.push_back(items);
    costs[items] = kMaxNumber;
    for (const Items load : loads) {
      if (game.excess(load, items) == 0)
        costs[items] =
            std::min(costs[items], costs[items - load] + std::max(game.min_bin, game.volume(load)));
    }
  }
  return costs;
}

}  // namespace

Weight read_adversary(Lines& lines, const Game& game, Fraction ratio, Int& nodes) {
  lines.next("adversary");
  const Int count = lines.integer(lines.word(), 1, kMaxNodes);
  const std::vector<Int> closing = closing_costs(lines, game);
  std::vector<Move> moves;
  for (Int id = 0; id < count; ++id) {
    lines.next(std::to_string(id));
    lines.expect("left");
    Move move{game.read_items(lines, lines.word()), {}};
    lines.expect("plans");
    if (move.left == 0) {
      // The algorithm has finished. Bins that the plan's items fill exactly cost OPT their volume.
      const Items opt = game.read_items(lines, lines.word());
      move.plans.push_back({opt, ratio.weight(0, closing.empty() ? game.volume(opt) : closing[opt])});
    } else {
      while (!lines.accept("bin")) move.plans.push_back({game.read_items(lines, lines.word()), kMaxWeight});
      lines.require(!move.plans.empty(), "there is no plan");
      read_replies(lines, game, ratio, moves, move);
    }
    for (const OptPlan& plan : move.plans) {
      lines.require(plan.gain < kMaxWeight, "no reply uses one of the plans");
      lines.require(plan.gain > -kMaxWeight, "the costs overflow");
    }
    lines.keep(96 + 32 * std::ssize(move.plans));
    moves.push_back(std::move(move));
  }
  const Move& start = moves.back();
  lines.require(start.left == game.all && start.plans.size() == 1 && start.plans[0].opt == game.all,
                "in the last move, both players must have all of the instance's items");
  nodes += count;
  return start.plans[0].gain;
}

Weight read_witness(Lines& lines, const Game& game, const Algorithm& algorithm, Fraction ratio) {
  lines.next("witness");
  const State* state = &algorithm.back();
  Items opt = game.all;
  Weight weight = 0;
  for (Int bins = lines.integer(lines.word(), 1, kMaxNodes); bins > 0; --bins) {
    lines.next("bin");
    const Int bin = lines.integer(lines.word(), game.first_bin(), game.max_bin);
    lines.expect("opt");
    const Items opt_after = game.read_items(lines, lines.word());
    game.require_thrifty(lines, opt, opt_after, bin, bin);
    const State* after = &algorithm[std::ranges::lower_bound(state->answers, bin, {}, &Answer::hi)->next];
    weight += ratio.weight(after->left == state->left ? 0 : bin, opt_after == opt ? 0 : bin);
    state = after;
    opt = opt_after;
  }
  lines.require(state->left == 0 && opt == 0, "items are left after the last bin");
  return weight;
}

}  // namespace gridbound::checker
