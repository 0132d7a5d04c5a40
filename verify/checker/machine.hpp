// The policy of a proof about every scale. docs/ratio-certificates.md has the format, and why these
// components cover every run.
#pragma once

#include <map>
#include <set>

#include "setting.hpp"

namespace gridbound::checker {

// The policy's answer to the bins from lo to hi.
struct Reply {
  Size lo;
  Size hi;
  Packing packing;
  bool counted = false;
};

// What the policy can do for ever: go along arcs between nodes, or serve mixes in their shares.
struct Component {
  struct Arc {
    Int from;
    Int to;
    Reply reply;
  };
  struct Option {
    Rational share;
    std::vector<Reply> replies;
  };
  std::vector<Arc> arcs;
  std::vector<std::vector<Option>> mixes;
  bool counts = false;
};

// The policy enters `phase` at the latest when the counter reaches this part of the number of items.
struct Threshold {
  Int phase;
  std::size_t counter;  // a size's items packed or, after those, the counted bins
  Rational part;
};

struct Machine {
  bool is_strategy = false;
  Packing caps;                                // how many of each size fit a bin
  std::vector<std::vector<Component>> phases;  // a strategy's components are sets of sizes left, a bit each
  std::vector<std::set<Int>> after;            // by component: those that can come next
  Int first_component = 0;
  std::vector<Threshold> thresholds;
  // For an automaton.
  std::vector<Int> starts;
  std::vector<Int> component_of;
  struct Move {
    Packing packing;
    Packing left;           // afterwards, capped
    std::optional<Int> to;  // none if that node is not listed
  };
  std::vector<std::vector<Move>> moves;  // by node
  std::optional<Int> end;                // the node with no items left

  // Reads from the line "automaton" or "strategy", and derives all cases from what it reads.
  Machine(Lines& lines, const Setting& setting, bool any_proportion);
};

inline Int gain_of(const Reply& reply, std::size_t counter) {
  return counter < reply.packing.size() ? reply.packing[counter] : Int{reply.counted};
}

inline bool is_empty(const Packing& packing) {
  return packing == Packing(packing.size());
}

Packing read_packing(Lines& lines, const Setting& setting);

// Checks that the family's ratio tends to at least `claim`, from the rest of the line "family".
void check_family(Lines& lines, const Setting& setting, const Machine& machine, bool any_proportion,
                  const Rational& claim);

}  // namespace gridbound::checker
