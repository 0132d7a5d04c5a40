#pragma once

#include <array>
#include <optional>
#include <vector>

#include "engine/lp/rational.hpp"
#include "engine/model/budget.hpp"

namespace gridbound {

// For two sizes, with s items of the smaller and ℓ of the larger: a pair of such amounts, or their factors in
// a sum.
struct Amounts {
  Rational small;
  Rational large;

  friend Amounts operator+(const Amounts& a, const Amounts& b) {
    return {a.small + b.small, a.large + b.large};
  }
  friend Amounts operator*(const Rational& times, const Amounts& a) {
    return {times * a.small, times * a.large};
  }
  friend bool operator==(const Amounts& a, const Amounts& b) = default;
};

inline Rational dot(const Amounts& a, const Amounts& b) {
  return a.small * b.small + a.large * b.large;
}

// Counts in lowest terms. They are ordered by ℓ/s, which is infinite for s = 0.
struct Proportion {
  std::int64_t small;
  std::int64_t large;

  static Proportion least() { return {1, 0}; }
  static Proportion greatest() { return {0, 1}; }
  // Nothing if one is negative, both are 0, or an instance could not have so many items.
  static std::optional<Proportion> of(const Amounts& amounts);

  bool has_both() const { return small > 0 && large > 0; }
  Amounts counts() const { return {small, large}; }
  Amounts per_item() const { return rational(1, small + large) * counts(); }

  friend bool operator==(Proportion a, Proportion b) = default;
  friend auto operator<=>(Proportion a, Proportion b) { return a.large * b.small <=> b.large * a.small; }
};

// (a·s + b·ℓ) / (c·s + d·ℓ), in whole numbers with no common divisor. A constant has a = b and c = d.
struct Formula {
  Amounts numerator;
  Amounts denominator;

  Rational at(const Amounts& counts) const { return dot(numerator, counts) / dot(denominator, counts); }
  bool is_constant() const {
    return numerator.small == numerator.large && denominator.small == denominator.large;
  }
  friend bool operator==(const Formula& a, const Formula& b) = default;
};

// The proportions strictly between two.
struct Piece {
  Proportion from;
  Proportion to;
  Formula formula;

  Amounts middle() const { return from.per_item() + to.per_item(); }
  // The sum with these values at the two ends' counts.
  Amounts sum_with(const std::array<Rational, 2>& values) const;
  // Whether one sum is at least the formula times another, throughout. Each is given by its values at the
  // ends' counts.
  bool is_reached(const std::array<Rational, 2>& above, const std::array<Rational, 2>& below) const;
};

// A point so near `at`, on the side of `towards`, that no breakpoint lies between. More steps go a little
// further. This only guides the search: what is found there is proven afterwards.
Amounts just_beside(Proportion at, Proportion towards, int steps = 1);
// What a number that was found just beside a proportion tends to there.
Rational limit_of(const Rational& near);

// The formula with these values at steps 1, 2 and 3. Nothing if its numbers are long, as they are for a curve
// of higher degree.
std::optional<Formula> formula_beside(Proportion at, Proportion towards,
                                      const std::array<Rational, 3>& values);

// Where the two agree, if that is at a fraction.
std::vector<Proportion> crossings(const Formula& one, const Formula& other);

// Two neighbours around a crossing that lies strictly inside the range: no instance has a proportion between
// them. Nothing unless the formulas are in another order at the two ends.
std::optional<std::array<Proportion, 2>> around_crossing(const Formula& one, const Formula& other,
                                                         Proportion from, Proportion to,
                                                         const Budget& budget);
bool are_neighbours(Proportion first, Proportion second);

// The one with the fewest items, strictly between the two or in the middle half of that range.
std::optional<Proportion> simplest_between(Proportion from, Proportion to, bool in_the_middle);

}  // namespace gridbound
