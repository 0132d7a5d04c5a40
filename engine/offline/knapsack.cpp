#include "engine/offline/knapsack.hpp"

#include <algorithm>
#include <numeric>
#include <set>

namespace gridbound {

Knapsack::Knapsack(const Instance& instance, Rounding rounding, Budget& budget)
    : budget_(budget), table_(budget) {
  constexpr Size kMostCells = 20'000;
  weights_ = instance.sizes();
  std::set<Size> sums{0};
  for (auto sum = sums.begin(); sum != sums.end() && std::ssize(sums) <= kMostCells; ++sum) {
    budget.check();
    for (const Size size : weights_) {
      if (*sum + size <= instance.max_bin()) sums.insert(*sum + size);
    }
  }
  rooms_.assign(sums.begin(), sums.end());
  if (std::ssize(rooms_) <= kMostCells) return;
  const Size step = instance.max_bin() / kMostCells + 1;
  for (Size& weight : weights_) weight = (weight + (rounding == Rounding::kUp ? step - 1 : 0)) / step * step;
  rooms_.clear();
  for (Size room = 0; room <= instance.max_bin(); room += step) rooms_.push_back(room);
}

std::size_t Knapsack::room_in(Size space) const {
  return std::ranges::upper_bound(rooms_, space) - rooms_.begin() - 1;
}

void Knapsack::fill(std::span<const Profit> profits, const Configuration& left) {
  const std::size_t width = rooms_.size();
  pieces_.clear();
  layers_.assign(left.size() + 1, 0);
  for (std::size_t kind = left.size(); kind-- > 0;) {
    Size most = profits[kind] > 0 ? left[kind] : 0;
    if (weights_[kind] > 0) most = std::min(most, rooms_.back() / weights_[kind]);
    for (Size count = 1; most > 0; most -= count, count *= 2)
      pieces_.push_back({kind, static_cast<Count>(std::min(count, most))});
    layers_[kind] = pieces_.size();
  }
  const std::size_t cells = (pieces_.size() + 1) * width;
  if (cells > table_.size()) table_.resize(cells);
  for (std::size_t at = 0; at < pieces_.size(); ++at) {
    if (at % 64 == 0) budget_.check();
    const Profit* const before = &table_[at * width];
    Profit* const after = &table_[(at + 1) * width];
    const Size weight = weights_[pieces_[at].kind] * pieces_[at].count;
    const Profit profit = profits[pieces_[at].kind] * pieces_[at].count;
    std::size_t room = 0;
    for (; room < width && rooms_[room] < weight; ++room) after[room] = before[room];
    for (std::size_t rest = 0; room < width; ++room) {
      while (rest + 1 < width && rooms_[rest + 1] + weight <= rooms_[room]) ++rest;
      after[room] = std::max(before[room], before[rest] + profit);
    }
  }
}

Packing Knapsack::packing(std::size_t first_kind, Size bin) const {
  Packing packing(weights_.size());
  const std::size_t width = rooms_.size();
  std::size_t room = room_in(bin);
  for (std::size_t at = layers_[first_kind]; at-- > 0;) {
    if (table_[(at + 1) * width + room] == table_[at * width + room]) continue;
    packing[pieces_[at].kind] += pieces_[at].count;
    room = room_in(rooms_[room] - weights_[pieces_[at].kind] * pieces_[at].count);
  }
  return packing;
}

}  // namespace gridbound
