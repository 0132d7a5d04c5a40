#pragma once

#include <memory>
#include <vector>

#include "engine/lp/exact_factors.hpp"
#include "engine/lp/simplex.hpp"

namespace gridbound {

struct LpSolution {
  enum class Status { kOptimal, kInfeasible, kUnbounded };
  Status status;
  Rational value;
  std::vector<Rational> primal;  // by variable
  // By row; at most 0 for an inequality. At an optimum, dual·A ≤ costs and dual·bounds = value. If the
  // program is infeasible they prove it: dual·A ≤ 0 and dual·bounds > 0.
  std::vector<Rational> dual;

  bool optimal() const { return status == Status::kOptimal; }
};

// Minimises costs·x over x ≥ 0, in rationals of any length. A floating-point copy proposes a basis, and an
// exact simplex goes on from there, mostly without a step. After a change, both start from the last basis.
class ExactLp {
 public:
  using Index = Simplex::Index;

  explicit ExactLp(Budget& budget) : budget_(budget), memory_(budget) {}

  // Variables are numbered as in Simplex.
  Index add_column(const Rational& cost, const SparseVector& terms = {});
  void add_row(const SparseVector& terms, bool equality, const Rational& bound);
  std::size_t rows() const { return bounds_.size(); }

  // Solves the floating-point copy alone, whose values guide() then has.
  Simplex::Status estimate() { return guide_.solve(budget_); }
  const Simplex& guide() const { return guide_; }

  // Throws Stopped at the end of the budget. Without `guided`, it is the reference implementation: it starts
  // from the slacks.
  LpSolution solve(bool guided = true);

  // The rows and the basis of one moment, for a branch and bound to return to.
  class Mark {
    friend class ExactLp;
    Mark(const Simplex::State& state, Budget& budget) : memory_(budget, heap_bytes(state)), state_(state) {}
    Reservation memory_;
    Simplex::State state_;
  };
  Mark mark() { return {guide_.state(), budget_}; }
  void return_to(const Mark& mark);

 private:
  friend class SolverBenchmark;
  static inline thread_local void (*observer_)(const ExactLp&) = nullptr;

  struct Variable {
    SparseVector terms;
    Rational cost;
    bool fixed = false;
  };
  class Pivoting;

  void account();

  Budget& budget_;
  Reservation memory_;
  std::vector<Variable> variables_;
  std::vector<Rational> bounds_;
  std::vector<Index> slacks_;
  std::vector<double> row_scales_;
  std::size_t term_bytes_ = 0;
  Simplex guide_;
};

}  // namespace gridbound
