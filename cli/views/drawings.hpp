#pragma once

// The graphs of adversary against algorithm. Nodes give bins, and edges are the algorithm's replies.

#include <string>
#include <vector>

#include "adversaries/theorem_adversary.hpp"
#include "cli/problem.hpp"
#include "cli/views/dot.hpp"

namespace gridbound {
class AdversaryStrategy;
}

namespace gridbound::cli {

struct NamedEncounter {
  std::string policy;
  std::int64_t k;
};

// Against a fixed policy the adversary has one line of play, so each policy is a path.
void write_witness_drawing(const std::string& path, const Problem& problem,
                           const std::vector<NamedReplay>& witnesses);

void write_theorem_drawing(const std::string& path, const Problem& problem,
                           const std::vector<BestReply>& replies,
                           const std::vector<NamedEncounter>& encounters);

// `line`, if there is one, is drawn bold.
void write_strategy_drawing(const std::string& path, const Problem& problem,
                            const AdversaryStrategy& adversary, const std::optional<Replay>& line);

}  // namespace gridbound::cli
