#include "engine/lp/exact_factors.hpp"

#include <algorithm>
#include <set>

namespace gridbound {

// Each pivot is in the emptiest column and its shortest row, which keeps the matrix sparse.
ExactFactors::ExactFactors(const std::vector<const SparseVector*>& columns, Budget& budget)
    : budget_(budget), memory_(budget), rows_(columns.size()) {
  constexpr std::size_t kEntryBytes = 200;
  std::vector<std::set<std::uint32_t>> holders(columns.size());
  std::vector<std::uint32_t> open;
  for (std::uint32_t column = 0; column < columns.size(); ++column) {
    memory_.grow(columns[column]->size() * kEntryBytes);
    for (const auto& [row, factor] : *columns[column]) {
      rows_[row][column] = factor;
      holders[column].insert(row);
    }
    open.push_back(column);
  }
  while (!open.empty()) {
    const auto emptiest = std::ranges::min_element(open, {}, [&](auto at) { return holders[at].size(); });
    const std::uint32_t column = std::exchange(*emptiest, open.back());
    open.pop_back();
    if (holders[column].empty()) return;
    const std::uint32_t row =
        std::ranges::min(holders[column], {}, [&](auto at) { return rows_[at].size(); });
    pivots_.emplace_back(row, column);
    for (const auto& entry : rows_[row]) holders[entry.first].erase(row);
    for (const std::uint32_t other : std::exchange(holders[column], {})) {
      budget.check();
      const Rational times = rows_[other][column] / rows_[row][column];
      const std::size_t before = rows_[other].size();
      for (const auto& [at, factor] : rows_[row]) {
        const Rational& entry = rows_[other][at] -= times * factor;
        if (entry != 0) {
          holders[at].insert(other);
        } else {
          rows_[other].erase(at);
          holders[at].erase(other);
        }
      }
      memory_.grow((std::max(rows_[other].size(), before) + 1 - before) *
                   (kEntryBytes + 16 * mpz_size(times.get_num_mpz_t())));
      subtractions_.push_back({other, row, times});
    }
  }
}

std::vector<Rational> ExactFactors::solve(std::vector<Rational> right) const {
  budget_.check();
  for (const auto& [from, row, times] : subtractions_) {
    if (right[row] != 0) right[from] -= times * right[row];
  }
  std::vector<Rational> solution(right.size());
  for (auto pivot = pivots_.rbegin(); pivot != pivots_.rend(); ++pivot) {
    const auto [row, column] = *pivot;
    for (const auto& [at, factor] : rows_[row]) {
      if (solution[at] != 0) right[row] -= factor * solution[at];
    }
    if (right[row] != 0) solution[column] = right[row] / rows_[row].at(column);
  }
  return solution;
}

std::vector<Rational> ExactFactors::solve_transposed(std::vector<Rational> right) const {
  budget_.check();
  std::vector<Rational> solution(right.size());
  for (const auto& [row, column] : pivots_) {
    if (right[column] == 0) continue;
    solution[row] = right[column] / rows_[row].at(column);
    for (const auto& [at, factor] : rows_[row]) right[at] -= solution[row] * factor;
  }
  for (auto step = subtractions_.rbegin(); step != subtractions_.rend(); ++step) {
    if (solution[step->from] != 0) solution[step->row] -= step->times * solution[step->from];
  }
  return solution;
}

}  // namespace gridbound
