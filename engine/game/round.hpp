#pragma once

#include <memory>
#include <vector>

#include "engine/game/adversary_strategy.hpp"
#include "engine/game/board.hpp"
#include "engine/policies/policy_graph.hpp"

namespace gridbound {

// What a memo starts from. Either part may be null.
struct Strategies {
  std::shared_ptr<const std::vector<PolicyState>> algorithm;
  std::shared_ptr<const AdversaryStrategy> adversary;
};

// How many threads search the memo together. Beyond the CPUs they would only repeat each other, and on the
// paper's sizes, where all lines of play run through a few positions, they do so from the second on.
int searcher_count(const Instance& instance);

struct Decision {
  // What the winner's strategy really holds the weight to: at most the slack, or above it.
  Wide weight;
  std::shared_ptr<const AdversaryStrategy> adversary;  // if it is the winner
};

// The game at one trial ratio p/q, with a memo that all of its questions share.
class Round {
 public:
  // The memo starts with the states of `known`.
  static std::unique_ptr<Round> open(const Board& board, Ratio trial, const Strategies& known, Kernel kernel,
                                     Budget& budget);
  Round() = default;
  Round(const Round&) = delete;
  Round& operator=(const Round&) = delete;
  virtual ~Round() = default;

  // Can the algorithm keep q·(ALG − d) − p·OPT at most `slack`? All threads of the arena search together.
  virtual Decision decide(Wide slack) = 0;
  // The algorithm's strategy from the last decision that it won, or null. These are large, and so are only
  // written out on demand.
  virtual std::shared_ptr<const std::vector<PolicyState>> algorithm(Budget& budget) = 0;

  // The line of best play that depends on the game alone. The trial ratio must be the game's value.
  virtual std::vector<Exchange> best_line() = 0;

  virtual std::uint64_t states() const = 0;
  virtual std::uint64_t memo_drops() const = 0;
};

}  // namespace gridbound
