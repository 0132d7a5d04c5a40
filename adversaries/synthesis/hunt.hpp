#pragma once

#include <functional>

#include "adversaries/synthesis/archive.hpp"
#include "adversaries/synthesis/sketch.hpp"

namespace gridbound {

struct HuntOptions {
  HuntSpace space;
  std::uint64_t seed = 1;
  std::optional<std::uint64_t> rounds;  // else until the budget ends
  // From earlier hunts. The trees are proven again, and those outside the space are left out.
  std::vector<BatchTree> known;
  std::set<std::string> spent;
  std::function<void(const ProvenTree&)> on_best;
  std::function<void(const Archive&)> on_round;
  bool scout = false;                             // a round visits item sets, in place of annealing
  std::map<std::string, Rational> spent_at = {};  // the bounds of `spent`; a set without one is visited again
};

struct HuntResult {
  std::optional<ProvenTree> best;  // none if it stopped before the start was proven
  std::optional<Archive> archive;  // none if it stopped before the known trees were proven
  std::optional<Stopped> stopped;
  std::uint64_t rounds = 0;
  std::uint64_t candidates = 0;
};

// Throws InputError unless the tree lies in the space.
void require_huntable(const BatchTree& start, const HuntSpace& space);

// Rounds of independent chains, which anneal sketches and then graft the best trees. The seed and the number
// of rounds decide the result, whatever the threads. Only exactly proven trees are ever reported.
HuntResult hunt(const BatchTree& start, const HuntOptions& options, Budget& budget);

}  // namespace gridbound
