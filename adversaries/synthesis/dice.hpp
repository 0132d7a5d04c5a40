#pragma once

#include <array>
#include <cstdint>
#include <random>

namespace gridbound {

// The standard distributions differ between libraries, and a seed must give the same search everywhere.
inline std::size_t below(std::mt19937_64& random, std::size_t end) {
  return random() % end;
}

// The lower, the likelier.
inline std::size_t early_below(std::mt19937_64& random, std::size_t end) {
  return below(random, 1 + below(random, end));
}

// Above 0, and at most 1.
inline double unit(std::mt19937_64& random) {
  return (static_cast<double>(random() >> 11U) + 1) * 0x1p-53;
}

inline bool one_in(std::mt19937_64& random, std::size_t times) {
  return below(random, times) == 0;
}

template <class List>
auto& any_of_list(std::mt19937_64& random, List& list) {
  return list[below(random, list.size())];
}

// A row of a table of moves.
template <class Move>
struct Weighted {
  Move move;
  std::size_t weight;
};

template <class Move, std::size_t kMoves>
Move draw(std::mt19937_64& random, const std::array<Weighted<Move>, kMoves>& table) {
  std::size_t total = 0;
  for (const Weighted<Move>& row : table) total += row.weight;
  std::size_t die = below(random, total);
  auto row = table.begin();
  for (; die >= row->weight; ++row) die -= row->weight;
  return row->move;
}

// One task's dice in one round.
inline std::mt19937_64 dice_for(std::uint64_t seed, std::uint64_t round, std::uint64_t task) {
  std::seed_seq seeds{seed & 0xFFFFFFFFU, seed >> 32U, round, task};
  return std::mt19937_64(seeds);
}

}  // namespace gridbound
