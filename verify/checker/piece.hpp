// A claim about all proportions of two sizes strictly between two. docs/curves.md specifies it.
#pragma once

#include <array>

#include "setting.hpp"
#include "verdict.hpp"

namespace gridbound::checker {

// Amounts of the two sizes, their factors in a sum, or a sum's values at the two ends of a piece.
using Two = std::array<Rational, 2>;

inline Rational sum_at(const Two& a, const Two& b) {
  return a[0] * b[0] + a[1] * b[1];
}

// The sign of the second's ℓ/s less the first's.
inline int order_of(const Two& first, const Two& second) {
  return sgn(first[0] * second[1] - first[1] * second[0]);
}

struct Piece {
  std::array<Two, 2> ends;
  Two numerator = {};
  Two denominator = {};

  Rational ratio_at(const Two& counts) const {
    return sum_at(numerator, counts) / sum_at(denominator, counts);
  }
  // Whether above ≥ ratio·below for all sums of positive multiples of two counts, given the values at those.
  bool is_reached(const std::array<Two, 2>& counts, const Two& above, const Two& below) const;
};

// The rest of the line "proportions between".
Piece read_ends(Lines& lines, const Setting& setting);
// The four numbers of its claim.
void read_formula(Lines& lines, Piece& piece);

// A proof within a curve's certificate.
struct Part {
  Setting setting;
  Verdict verdict;
  std::optional<Piece> piece = {};  // or else it is about the setting's counts, and the verdict has its ends
};

}  // namespace gridbound::checker
