#include "piece.hpp"

namespace gridbound::checker {

// On a times the first counts and b times the second, the difference is first·a² + cross·ab + last·b².
bool Piece::is_reached(const std::array<Two, 2>& counts, const Two& above, const Two& below) const {
  const auto term = [&](std::size_t one, std::size_t other) -> Rational {
    return above[one] * sum_at(denominator, counts[other]) - below[one] * sum_at(numerator, counts[other]);
  };
  const Rational first = term(0, 0);
  const Rational cross = term(0, 1) + term(1, 0);
  const Rational last = term(1, 1);
  return first >= 0 && last >= 0 && (cross >= 0 || cross * cross <= 4 * first * last);
}

Piece read_ends(Lines& lines, const Setting& setting) {
  lines.require(setting.counts == Numbers{1, 1}, "a piece needs two sizes, each with the count 1");
  Piece piece;
  for (Two& end : piece.ends) {
    for (Rational& count : end) count = lines.integer(lines.word(), 0, kMaxNumber);
  }
  lines.require(order_of(piece.ends[0], piece.ends[1]) > 0, "the second end must have the greater ℓ/s");
  return piece;
}

void read_formula(Lines& lines, Piece& piece) {
  for (Two* const sum : {&piece.numerator, &piece.denominator}) {
    for (Rational& factor : *sum) {
      factor = read_number(lines);
      lines.require(factor.get_den() == 1, "expected a whole number");
    }
  }
  for (const Two& end : piece.ends)
    lines.require(sum_at(piece.denominator, end) > 0 && piece.ratio_at(end) >= 1,
                  "at an end, the formula is no ratio of at least 1");
}

}  // namespace gridbound::checker
