#include "engine/lp/exact_factors.hpp"

#include <algorithm>
#include <set>

#include "engine/model/counted.hpp"

namespace gridbound {

// Each pivot is in the emptiest column and its shortest row, which keeps the matrix sparse.
ExactFactors::ExactFactors(const std::vector<const SparseVector*>& columns, Budget& budget)
    : budget_(budget), memory_(budget), rows_(columns.size()) {
  // An entry is in its row, and among its column's holders.
  const auto bytes_of = [](const auto& entry) { return entry_bytes(entry) + kTreeNodeBytes<std::uint32_t>; };
  std::size_t bytes = 0;
  std::vector<std::set<std::uint32_t>> holders(columns.size());
  std::vector<std::uint32_t> open;
  for (std::uint32_t column = 0; column < columns.size(); ++column) {
    for (const auto& [row, factor] : *columns[column]) {
      bytes += bytes_of(*rows_[row].emplace(column, factor).first);
      holders[column].insert(row);
    }
    open.push_back(column);
    memory_.cover(bytes);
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
      for (const auto& [at, factor] : rows_[row]) {
        const auto [place, fresh] = rows_[other].try_emplace(at);
        if (!fresh) bytes -= bytes_of(*place);
        const Rational& entry = place->second -= times * factor;
        if (entry != 0) {
          bytes += bytes_of(*place);
          holders[at].insert(other);
        } else {
          rows_[other].erase(place);
          holders[at].erase(other);
        }
      }
      memory_.cover(bytes += sizeof(Subtraction) + heap_bytes(times));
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
