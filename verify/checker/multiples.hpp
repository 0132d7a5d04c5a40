// Which runs of an automaton are runs on whole multiples of the counts. Only version 1 needs this.
#pragma once

#include "machine.hpp"

namespace gridbound::checker {

// The least whole counts in the same proportions.
Numbers lowest_terms(Numbers counts);

// "in these proportions (every whole multiple of the counts 3,2)"
std::string proportions_text(const Numbers& unit);

// Requires that no multiple takes an arc to a node that is not listed.
void check_unlisted_nodes(const Lines& lines, const Setting& setting, const Machine& machine);

// A cycle of an automaton: where it starts, and what the policy packs in it.
struct Cycle {
  Int node;
  Packing items;
};

// Requires a run by the cycles' nodes, in order, that packs a multiple of the counts but for whole cycles.
void check_route(const Lines& lines, const Setting& setting, const Machine& machine,
                 const std::vector<Cycle>& cycles);

}  // namespace gridbound::checker
