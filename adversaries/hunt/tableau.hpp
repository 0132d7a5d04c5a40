#pragma once

#include <cstddef>
#include <span>
#include <vector>

namespace gridbound {

// A dense dual simplex in doubles, for ranking candidates only. The hunt solves millions of programs with a
// few dozen rows, each a parent plus a row or two, where a library spends its time on setting up.
class Tableau {
 public:
  // Minimise costs·x over x ≥ 0. Costs are positive.
  void reset(std::span<const double> costs);
  // Requires factors·x + constant ≥ 0.
  void add_row(std::span<const double> factors, double constant);
  // False if there is no solution below `cutoff`. Sets `stalled` if it gave up.
  bool solve(double cutoff, bool& stalled);

  double objective() const { return cells_[columns_]; }
  double value(std::size_t variable) const {
    return rows_of_[variable] == 0 ? 0 : row(rows_of_[variable])[columns_];
  }

 private:
  const double* row(std::size_t index) const { return &cells_[index * (columns_ + 1)]; }
  double* row(std::size_t index) { return &cells_[index * (columns_ + 1)]; }
  void pivot(std::size_t leaving, std::size_t entering);

  // Each row gives a basic variable in terms of the others, with the constant last. Row 0 is the objective.
  std::size_t columns_ = 0;
  std::vector<double> cells_;
  std::vector<std::size_t> in_row_;  // variables; slacks are all numbered `columns_`
  std::vector<std::size_t> in_column_;
  std::vector<std::size_t> rows_of_;  // by variable; 0 if it is not basic
};

}  // namespace gridbound
