#pragma once

#include "adversaries/tree/program.hpp"

namespace gridbound {

enum class Algorithms { kDeterministic, kRandomized };

// What a tree forces on every algorithm, at every scale at which all amounts are whole.
struct TreeProof {
  std::vector<ProgramOptimum> opt;  // by path
  std::vector<Rational> weights;    // by path, summing to 1; empty for deterministic algorithms
  ProgramOptimum algorithm;         // its value is the ratio

  const Rational& ratio() const { return algorithm.value; }
};

// Throws Stopped at the end of the budget.
TreeProof prove(const ScaledTree& tree, Algorithms algorithms, Budget& budget);

// The same, and it keeps what is proven of the tree's bound in `known`, so that a caller has that after a
// stop.
TreeProof prove(const ScaledTree& tree, Algorithms algorithms, Budget& budget, RationalInterval& known);

// What holds with no search: ALG is at least OPT, and at most M per item.
RationalInterval trivial_interval(const ScaledTree& tree);

std::vector<ProgramOptimum> optimum_by_path(const ScaledTree& tree, Budget& budget);

}  // namespace gridbound
