#pragma once

#include <gmpxx.h>

#include <span>
#include <string>

#include "engine/model/ratio.hpp"

namespace gridbound {

// A fraction of any length.
using Rational = mpq_class;

inline Rational rational(Ratio ratio) {
  return {ratio.numerator(), ratio.denominator()};
}

inline Rational rational(std::int64_t numerator, std::int64_t denominator) {
  return rational(Ratio(numerator, denominator));
}

// GMP aborts when the system has no memory to give, and its numbers may not survive an exception. After this
// call it falls back on a reserve, and every budget stops its search at the next check.
void guard_rationals();

// Throws InputError if a term does not fit 64 bits.
Ratio short_ratio(const Rational& value);

// The least number that makes them all whole.
mpz_class common_denominator(std::span<const Rational> numbers);

// "4/3", and "1/1" for one.
std::string fraction_text(const Rational& value);
// Rounded half away from zero.
std::string decimal_text(const Rational& value, int places = 5);

// For guidance only. Numbers too large for a double become a large one.
double approximate(const Rational& value);

}  // namespace gridbound
