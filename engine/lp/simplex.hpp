#pragma once

#include <cstddef>
#include <cstdint>
#include <limits>
#include <span>
#include <tuple>
#include <utility>
#include <vector>

#include "engine/model/counted.hpp"

namespace gridbound {

// The floating-point solver: min costs·x over x ≥ 0. It guides searches and finds bases, and never decides a
// result. Our programs have few rows and change by a row or a column at a time, so it is a revised simplex
// that keeps the inverse of the basis, and goes on from there after each change.
class Simplex {
 public:
  using Index = std::uint32_t;
  struct Term {
    Index index;
    double factor;
  };
  enum class Status { kOptimal, kInfeasible, kUnbounded, kCutOff, kStalled };
  static constexpr Index kNone = ~Index{0};

  // All that changes while solving. Restoring it also drops the rows that were added since.
  struct State {
    std::vector<Index> basic;     // by row
    std::vector<Index> position;  // by variable: the row in which it is basic, or kNone
    std::vector<double> values;   // by row
    std::vector<double> reduced;  // by variable
    std::vector<double> inverse;  // row after row, `stride` apart
    std::size_t stride = 0;
    std::size_t pivots = 0;  // since the inverse was last computed afresh
    auto owned() const { return std::tie(basic, position, values, reduced, inverse); }
  };

  // Keeps the memory, for the next program.
  void clear();
  // Variables are numbered as they are added; each row adds one too, its slack. Terms are over rows.
  Index add_column(double cost, std::span<const Term> terms = {});
  // terms·x ≤ bound, or equal to it. Terms are over variables.
  void add_row(std::span<const Term> terms, bool equality, double bound);
  void set_bound(Index row, double bound);

  // Gives up with kCutOff once the optimum is known to be at least `cutoff`.
  Status solve(const Budget& budget, double cutoff = std::numeric_limits<double>::infinity());

  std::size_t rows() const { return bounds_.size(); }
  // Without the terms, which only the caller can count cheaply.
  std::size_t bytes() const {
    return heap_bytes(state_, slacks_, bounds_) + variables_.capacity() * sizeof(Variable);
  }
  double objective() const;
  double value(Index variable) const {
    return state_.position[variable] == kNone ? 0 : state_.values[state_.position[variable]];
  }
  double dual(Index row) const { return -state_.reduced[slacks_[row]]; }
  // After kInfeasible: the basic variable that cannot be brought within its bounds.
  Index stuck() const { return stuck_; }

  const State& state() const { return state_; }
  void restore(const State& state);
  // Makes as many of these variables basic as are independent.
  void start_from(std::span<const Index> basis);

 private:
  // The benchmark of solvers sees each program on its thread before it is solved.
  friend class SolverBenchmark;
  static inline thread_local void (*observer_)(const Simplex&) = nullptr;

  struct Variable {
    std::vector<Term> terms;
    double cost = 0;
    bool fixed = false;  // the slack of an equality
  };

  std::size_t variables() const { return state_.position.size(); }
  double* inverse_row(std::size_t row) { return &state_.inverse[row * state_.stride]; }
  double infeasibility(std::size_t row) const;
  double jitter();
  void load_column(Index variable);
  void load_row(std::size_t row);
  void exchange(std::size_t row, Index entering);
  void pivot(std::size_t row, Index entering);
  void recompute();
  Status dual_phase(const Budget& budget, double cutoff, bool& shifted);
  Status primal_phase(const Budget& budget, bool& shifted);

  std::vector<Variable> variables_;  // may be longer than needed
  std::vector<Index> slacks_;
  std::vector<double> bounds_;
  State state_;
  std::vector<double> column_;  // of the entering variable, in terms of the basis
  std::vector<double> row_;     // of the leaving one
  Index stuck_ = kNone;
  std::uint32_t noise_ = 1;
};

}  // namespace gridbound
