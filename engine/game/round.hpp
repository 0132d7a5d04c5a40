#pragma once

#include <memory>
#include <vector>

#include "engine/game/adversary_strategy.hpp"
#include "engine/game/board.hpp"
#include "engine/game/solve.hpp"
#include "engine/policies/policy_graph.hpp"

namespace gridbound {

// Either may be null.
struct Strategies {
  std::shared_ptr<const PolicyGraph> algorithm;
  std::shared_ptr<const AdversaryStrategy> adversary;
};

struct Decision {
  Wide weight;        // what the winner's strategy really holds q·(ALG − d) − p·OPT to
  Strategies winner;  // its side alone
};

// What all rounds of one search have done.
struct Effort {
  std::atomic<std::uint64_t> states = 0;
  std::uint64_t memo_drops = 0;
  // Whether the search has gone on long enough for more threads to join. Until then, any threads find the
  // same strategies.
  bool is_long = false;
};

// The game at one trial ratio p/q, with a memo that all of its questions share.
class Round {
 public:
  static std::unique_ptr<Round> open(const Board& board, Ratio trial, const SolveOptions& options,
                                     Effort& effort, Budget& budget);
  Round() = default;
  Round(const Round&) = delete;
  Round& operator=(const Round&) = delete;
  virtual ~Round() = default;

  // Adds the states of both to the memo.
  virtual void learn(const Strategies& known) = 0;
  // The best adversary with a weight above `slack`, and up to 0, that a few hundred positions show.
  virtual std::optional<Decision> quick_loss(Wide slack) = 0;
  // The algorithm that the level pass finds.
  virtual Decision pass() = 0;
  // Can the algorithm keep the weight at most `slack`?
  virtual Decision decide(Wide slack) = 0;
  // The line of best play that depends on the game alone. The trial ratio must be the game's value.
  virtual std::vector<Exchange> best_line() = 0;
};

}  // namespace gridbound
