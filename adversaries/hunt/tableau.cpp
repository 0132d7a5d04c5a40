#include "adversaries/hunt/tableau.hpp"

#include <numeric>
#include <utility>

namespace gridbound {
namespace {

constexpr double kTolerance = 1e-9;

void add_multiple(double* __restrict to, const double* __restrict from, double factor, std::size_t length) {
  for (std::size_t at = 0; at < length; ++at) to[at] += factor * from[at];
}

}  // namespace

void Tableau::reset(std::span<const double> costs) {
  columns_ = costs.size();
  cells_.assign(costs.begin(), costs.end());
  cells_.push_back(0);
  in_row_.assign(1, columns_);
  in_column_.resize(columns_);
  std::iota(in_column_.begin(), in_column_.end(), 0);
  rows_of_.assign(columns_ + 1, 0);
}

void Tableau::add_row(std::span<const double> factors, double constant) {
  cells_.resize(cells_.size() + columns_ + 1);
  double* const added = row(in_row_.size());
  in_row_.push_back(columns_);
  for (std::size_t column = 0; column < columns_; ++column) {
    added[column] = in_column_[column] < columns_ ? factors[in_column_[column]] : 0;
  }
  added[columns_] = constant;
  for (std::size_t variable = 0; variable < columns_; ++variable) {
    if (rows_of_[variable] != 0 && factors[variable] != 0)
      add_multiple(added, row(rows_of_[variable]), factors[variable], columns_ + 1);
  }
}

bool Tableau::solve(double cutoff, bool& stalled) {
  for (std::size_t pivots = 0; pivots < 20 * in_row_.size(); ++pivots) {
    if (objective() >= cutoff) return false;
    std::size_t leaving = 0;
    double lowest = -kTolerance;
    for (std::size_t index = 1; index < in_row_.size(); ++index) {
      if (row(index)[columns_] < lowest) lowest = row(leaving = index)[columns_];
    }
    if (leaving == 0) return true;
    const double* const factors = row(leaving);
    std::size_t entering = columns_;
    for (std::size_t column = 0; column < columns_; ++column) {
      if (factors[column] > 1e-7 &&
          (entering == columns_ || cells_[column] * factors[entering] < cells_[entering] * factors[column])) {
        entering = column;
      }
    }
    if (entering == columns_) return false;
    pivot(leaving, entering);
  }
  stalled = true;
  return false;
}

void Tableau::pivot(std::size_t leaving, std::size_t entering) {
  double* const solved = row(leaving);
  const double inverse = 1 / solved[entering];
  for (std::size_t column = 0; column <= columns_; ++column) solved[column] *= -inverse;
  solved[entering] = inverse;
  for (std::size_t index = 0; index < in_row_.size(); ++index) {
    double* const other = row(index);
    if (index == leaving || other[entering] == 0) continue;
    add_multiple(other, solved, std::exchange(other[entering], 0), columns_ + 1);
  }
  std::swap(in_row_[leaving], in_column_[entering]);
  rows_of_[in_row_[leaving]] = leaving;
  rows_of_[in_column_[entering]] = 0;
}

}  // namespace gridbound
