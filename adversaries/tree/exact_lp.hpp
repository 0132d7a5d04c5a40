#pragma once

#include <map>
#include <vector>

#include "adversaries/tree/batch_tree.hpp"

namespace gridbound {

// Minimise objective·x over x ≥ 0. The objective must be bounded below.
struct LinearProgram {
  using Terms = std::map<std::size_t, Rational>;  // by variable
  struct Row {
    Terms terms;
    bool equality;  // else terms·x ≤ bound
    Rational bound;
  };
  std::size_t variables = 0;
  Terms objective;
  std::vector<Row> rows;
};

struct LpSolution {
  bool feasible;
  Rational value;
  std::vector<Rational> primal;
  // One per row, at most 0 for an inequality, with dual·A ≤ objective and dual·bounds = value.
  // If the program is infeasible, they prove it: dual·A ≤ 0 and dual·bounds > 0.
  std::vector<Rational> dual;
};

// GLPK finds an optimal basis. Its solution is then recomputed and checked in rationals, because GLPK takes
// and returns doubles. Throws InputError if the numbers are too long for that to succeed.
LpSolution solve_exactly(const LinearProgram& program);

}  // namespace gridbound
