#pragma once

#include <string>
#include <vector>

#include "api/views/problem.hpp"

namespace gridbound::api {

// Neighbouring bins of one size that both players treat alike.
struct FoldedBins {
  Run run;
  Packing alg;
  Packing opt;
  friend bool operator==(const FoldedBins& a, const FoldedBins& b) = default;
};

std::vector<FoldedBins> fold_bins(const Instance& instance, const Replay& replay);

// "2×S + L", or "-" for a skipped bin.
std::string packing_text(const Instance& instance, const Packing& packing, const Symbols& symbols);

// What `player` and OPT pack, waste and pay, run by run, with totals. A group of runs that repeats stands
// once, with the waste and the cost of all its repeats.
std::string packing_table(const Problem& problem, const std::string& player, const Replay& replay);

}  // namespace gridbound::api
