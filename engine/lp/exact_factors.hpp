#pragma once

#include <map>
#include <utility>
#include <vector>

#include "engine/lp/rational.hpp"
#include "engine/model/budget.hpp"

namespace gridbound {

// The entries of a row or a column that are not 0.
using SparseVector = std::vector<std::pair<std::uint32_t, Rational>>;

// A square sparse matrix after Gaussian elimination in rationals.
class ExactFactors {
 public:
  ExactFactors(const std::vector<const SparseVector*>& columns, Budget& budget);

  bool singular() const { return pivots_.size() < rows_.size(); }
  std::vector<Rational> solve(std::vector<Rational> right) const;             // matrix·x = right
  std::vector<Rational> solve_transposed(std::vector<Rational> right) const;  // y·matrix = right

 private:
  struct Subtraction {
    std::uint32_t from;
    std::uint32_t row;
    Rational times;
  };

  Budget& budget_;
  Reservation memory_;
  std::vector<std::map<std::uint32_t, Rational>> rows_;          // triangular in the order of the pivots
  std::vector<std::pair<std::uint32_t, std::uint32_t>> pivots_;  // row and column
  std::vector<Subtraction> subtractions_;
};

}  // namespace gridbound
