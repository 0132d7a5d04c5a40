#include "engine/curve/proportions.hpp"

#include <algorithm>

#include "engine/model/budget.hpp"
#include "engine/model/types.hpp"

namespace gridbound {
namespace {

constexpr unsigned kBesideBits = 300;
constexpr unsigned kLimitBits = 200;
constexpr unsigned kFormulaBits = 60;

Rational tiny(unsigned bits) {
  return {1, mpz_class(1) << bits};
}

// The fraction with the least denominator strictly between 0 ≤ lo < hi.
Rational simplest_fraction(const Rational& lo, const Rational& hi) {
  const mpz_class whole = lo.get_num() / lo.get_den();
  if (whole + 1 < hi) return {whole + 1};
  const Rational least = 1 / (hi - whole);
  return whole + 1 / simplest_fraction(least, lo == whole ? Rational(least + 2) : Rational(1 / (lo - whole)));
}

// The positive factor that makes them whole, with no common divisor.
Rational clearing_factor(const std::vector<Rational>& numbers) {
  mpz_class above = 0;
  mpz_class below = 1;
  for (const Rational& number : numbers) {
    above = gcd(above, number.get_num());
    below = lcm(below, number.get_den());
  }
  return above == 0 ? Rational(1) : Rational(below) / above;
}

}  // namespace

std::optional<Proportion> Proportion::of(const Amounts& amounts) {
  const auto [small, large] = clearing_factor({amounts.small, amounts.large}) * amounts;
  if (small < 0 || large < 0 || small + large == 0 || small + large > kMaxItems) return std::nullopt;
  return Proportion{small.get_num().get_si(), large.get_num().get_si()};
}

Amounts Piece::sum_with(const std::array<Rational, 2>& values) const {
  return rational(1, from.small * to.large - from.large * to.small) *
         Amounts{values[0] * to.large - values[1] * from.large,
                 values[1] * from.small - values[0] * to.small};
}

// On a·from + b·to, the difference is first·a² + cross·ab + last·b².
bool Piece::is_reached(const std::array<Rational, 2>& above, const std::array<Rational, 2>& below) const {
  const auto term = [&](std::size_t end, Proportion other) -> Rational {
    return above.at(end) * dot(formula.denominator, other.counts()) -
           below.at(end) * dot(formula.numerator, other.counts());
  };
  const Rational first = term(0, from);
  const Rational cross = term(0, to) + term(1, from);
  const Rational last = term(1, to);
  return first >= 0 && last >= 0 && (cross >= 0 || cross * cross <= 4 * first * last);
}

Amounts just_beside(Proportion at, Proportion towards, int steps) {
  return at.per_item() + Rational(steps * tiny(kBesideBits)) * (towards > at ? Amounts{0, 1} : Amounts{1, 0});
}

Rational limit_of(const Rational& near) {
  const Rational error = tiny(kLimitBits);
  return near <= error ? Rational(0) : simplest_fraction(near - error, near + error);
}

// A value is (top + top_slope·k) / (1 + bottom_slope·k) after k steps.
std::optional<Formula> formula_beside(Proportion at, Proportion towards,
                                      const std::array<Rational, 3>& values) {
  Formula found{values[0] * Amounts{1, 1}, {1, 1}};
  if (values[0] != values[1] || values[1] != values[2]) {
    const Rational bend = values[0] - 4 * values[1] + 3 * values[2];
    if (bend == 0) return std::nullopt;
    const Rational bottom_slope = (2 * values[1] - values[0] - values[2]) / bend;
    const Rational top_slope = values[1] * (1 + 2 * bottom_slope) - values[0] * (1 + bottom_slope);
    const Rational top = values[0] * (1 + bottom_slope) - top_slope;
    const auto sum_with = [&](const Rational& value, const Rational& slope) {
      const Amounts here = at.per_item();
      const Rational factor = slope / tiny(kBesideBits);
      return towards > at ? Amounts{(value - factor * here.large) / here.small, factor}
                          : Amounts{factor, (value - factor * here.small) / here.large};
    };
    found = {sum_with(top, top_slope), sum_with(1, bottom_slope)};
  }
  const std::vector numbers{found.numerator.small, found.numerator.large, found.denominator.small,
                            found.denominator.large};
  const Rational factor = clearing_factor(numbers);
  if (std::ranges::any_of(
          numbers, [&](const Rational& number) { return abs(number) * factor * tiny(kFormulaBits) > 1; }))
    return std::nullopt;
  return Formula{factor * found.numerator, factor * found.denominator};
}

// The roots of a·x² + b·x + c, for x = ℓ/s.
std::vector<Proportion> crossings(const Formula& one, const Formula& other) {
  const auto term = [&](Rational Amounts::*first, Rational Amounts::*second) -> Rational {
    return one.numerator.*first * other.denominator.*second -
           other.numerator.*first * one.denominator.*second;
  };
  const Rational a = term(&Amounts::large, &Amounts::large);
  const Rational b = term(&Amounts::small, &Amounts::large) + term(&Amounts::large, &Amounts::small);
  const Rational c = term(&Amounts::small, &Amounts::small);
  const mpz_class discriminant = Rational(b * b - 4 * a * c).get_num();
  std::vector<Rational> roots;
  if (a == 0 && b != 0) roots = {-c / b};
  if (a != 0 && mpz_perfect_square_p(discriminant.get_mpz_t()) != 0) {
    const mpz_class root = sqrt(discriminant);
    roots = {(-b - root) / (2 * a), (-b + root) / (2 * a)};
  }
  std::vector<Proportion> found;
  for (const Rational& root : roots) {
    if (const std::optional<Proportion> proportion = Proportion::of({1, root})) found.push_back(*proportion);
  }
  return found;
}

// Stern and Brocot's search.
std::optional<std::array<Proportion, 2>> around_crossing(const Formula& one, const Formula& other,
                                                         Proportion from, Proportion to,
                                                         const Budget& budget) {
  const auto order_at = [&](Proportion at) {
    const Amounts counts = at.counts();
    return sgn(dot(one.numerator, counts) * dot(other.denominator, counts) -
               dot(other.numerator, counts) * dot(one.denominator, counts));
  };
  const int at_first = order_at(from);
  if (at_first * order_at(to) >= 0) return std::nullopt;
  std::array around{Proportion::least(), Proportion::greatest()};
  while (!are_neighbours(around[0], around[1])) {
    budget.check();
    const Proportion next{around[0].small + around[1].small, around[0].large + around[1].large};
    around.at(next <= from || (next < to && order_at(next) == at_first) ? 0 : 1) = next;
  }
  return around;
}

bool are_neighbours(Proportion first, Proportion second) {
  return first.small * second.large - first.large * second.small == 1 &&
         first.small + first.large + second.small + second.large > kMaxItems;
}

std::optional<Proportion> simplest_between(Proportion from, Proportion to, bool in_the_middle) {
  const Rational lo = from.per_item().large;
  const Rational hi = to.per_item().large;
  const Rational margin = in_the_middle ? Rational((hi - lo) / 4) : Rational(0);
  const Rational share = simplest_fraction(lo + margin, hi - margin);
  return Proportion::of({1 - share, share});
}

}  // namespace gridbound
