#pragma once

// The rules of the game, written out again so that no error of the search can be shared.

#include <string>
#include <vector>

#include "lines.hpp"

namespace gridbound::checker {

// With these limits a cost is at most 10^18, and a weight, q·ALG − p·OPT, at most 10^36.
__extension__ using Weight = __int128;
inline constexpr Int kMaxSize = 1'000'000'000'000;
inline constexpr Int kMaxItems = 1'000'000;
inline constexpr Int kMaxKinds = 1'000;
inline constexpr Int kMaxNodes = 1'000'000'000;

struct Fraction {
  Int p;
  Int q;
  Weight weight(Int alg, Int opt) const { return Weight{q} * alg - Weight{p} * opt; }
  std::string text() const { return std::to_string(p) + '/' + std::to_string(q); }
};
Fraction read_fraction(Lines& lines);

// A set of items is one number, with a digit per size. So taking a subset away is a subtraction.
using Items = Int;

struct Game {
  std::vector<Int> sizes;  // ascending
  std::vector<Int> counts;
  std::vector<Items> units;  // one item of each size
  Items all = 0;
  Int min_bin = 1;
  Int max_bin = 0;
  Int additive = 0;

  // Reads from the rest of the line "items".
  explicit Game(Lines& lines);
  std::string text() const;
  Items read_items(const Lines& lines, std::string_view word) const;

  Int count(Items items, std::size_t kind) const { return items / units[kind] % (counts[kind] + 1); }
  Int volume(Items items) const;
  // The volume of what `items` has more than `other`; 0 for a subset.
  Int excess(Items items, Items other) const;
  // The size of the smallest of the items, or M + 1 if there are none.
  Int smallest(Items items) const;

  // The smallest bin that can come and can hold an item.
  Int first_bin() const { return std::max(min_bin, smallest(all)); }

  // Fails unless going from `before` to `after` is a thrifty packing of every bin from lo to hi.
  void require_thrifty(const Lines& lines, Items before, Items after, Int lo, Int hi) const;
  // What is left after each thrifty packing of the bin, ascending. If nothing fits, that is `before`.
  std::vector<Items> thrifty_results(Items before, Int bin) const;
};

}  // namespace gridbound::checker
