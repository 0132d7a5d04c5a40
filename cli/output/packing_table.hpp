#pragma once

#include <string>
#include <vector>

#include "cli/problem.hpp"

namespace gridbound::cli {

// Neighbouring bins of one size that both players treat alike.
struct FoldedBins {
  Run run;
  Packing alg;
  Packing opt;
};

std::vector<FoldedBins> fold_bins(const Instance& instance, const Replay& replay);

// "2×S + L", or "-" for a skipped bin.
std::string packing_text(const Instance& instance, const Packing& packing, const Symbols& symbols);

// What `player` and OPT pack, waste and pay, run by run, with totals.
std::string packing_table(const Problem& problem, const std::string& player, const Replay& replay);

}  // namespace gridbound::cli
