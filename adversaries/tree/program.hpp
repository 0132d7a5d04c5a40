#pragma once

#include <functional>

#include "adversaries/tree/batch_tree.hpp"
#include "engine/model/budget.hpp"

namespace gridbound {

// So many bins of a batch get this packing.
struct Share {
  std::size_t node;
  Packing packing;
  Rational amount;
};

// A step of the proof that no fractional algorithm does better, in prefix order. A split on a batch is
// followed by the proof for "every bin is used", then by that for "all items that fit are gone by its end".
struct ProofStep {
  std::optional<std::size_t> split;
  // At a leaf, a dual solution: for each path a weight and a dual variable per size, then a dual variable per
  // size for each "gone" above the leaf.
  std::vector<Rational> dual;
};

struct ProgramOptimum {
  Rational value;
  std::vector<Share> shares;
  std::vector<ProofStep> proof;
};

// One of the paths that a program is about. Its ratio is the cost on it over `opt`.
struct Goal {
  std::size_t path;
  Rational opt;
  std::optional<Rational> weight;
};

// Where the play begins: after the first `depth` batches of the goals' paths, which must be the same.
struct Outset {
  std::size_t depth = 0;
  std::vector<Rational> left;  // by size; empty for all items
  Rational paid;
};

// What is known of a value that a search has not finished.
struct RationalInterval {
  Rational lower;
  Rational upper;
};

// The best that an algorithm can do if it may split batches into fractions. It minimises the largest of the
// goals' ratios, or their weighted sum if they have weights. Branch and bound, in exact rationals. It narrows
// `known`, if given, as it goes.
ProgramOptimum best_fractional_play(const ScaledTree& tree, const std::vector<Goal>& goals, Budget& budget,
                                    const Outset& outset = {}, RationalInterval* known = nullptr);

// The cheapest packing of a path that uses every bin of its batches, except in those by whose end all items
// that fit must be gone. Nothing if there is none.
std::optional<std::vector<Share>> cheapest_packing(const ScaledTree& tree, std::size_t path,
                                                   const std::vector<std::size_t>& gone, Budget& budget);

Rational cost_on(const ScaledTree& tree, std::size_t path, const std::vector<Share>& shares);

}  // namespace gridbound
