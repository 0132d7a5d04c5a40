#pragma once

// The graphs of adversary against algorithm. Nodes give bins, and edges are the algorithm's replies.

#include <string>
#include <vector>

#include "api/commands/adversary.hpp"
#include "api/views/dot.hpp"
#include "api/views/problem.hpp"

namespace gridbound {
class AdversaryStrategy;
}

namespace gridbound::api {

// Against a fixed policy the adversary has one line of play, so each policy is a path.
void write_witness_drawing(const std::string& path, const Problem& problem,
                           const std::vector<NamedReplay>& witnesses);

void write_theorem_drawing(const std::string& path, const AdversaryResult& result);

// `line`, if there is one, is drawn bold. Of a large adversary, only that line and its first branches are
// drawn.
void write_strategy_drawing(const std::string& path, const Problem& problem,
                            const AdversaryStrategy& adversary, const std::optional<Replay>& line);

}  // namespace gridbound::api
