#pragma once

#include <compare>
#include <cstdint>
#include <string>

#include "engine/model/types.hpp"

namespace gridbound {

// An exact fraction in lowest terms, with a positive denominator.
class Ratio {
 public:
  Ratio() = default;
  // Throws std::overflow_error if the lowest terms do not fit 64 bits.
  Ratio(Wide numerator, Wide denominator);

  std::int64_t numerator() const { return numerator_; }
  std::int64_t denominator() const { return denominator_; }

  std::string text() const;                   // "5/4", and "1/1" for one
  std::string decimal(int places = 5) const;  // rounded half away from zero

  friend bool operator==(const Ratio& a, const Ratio& b) = default;
  friend std::strong_ordering operator<=>(const Ratio& a, const Ratio& b) {
    return Wide{a.numerator_} * b.denominator_ <=> Wide{b.numerator_} * a.denominator_;
  }

 private:
  std::int64_t numerator_ = 0;
  std::int64_t denominator_ = 1;
};

// The fraction with the least denominator in [low, high], for 0 <= low <= high.
Ratio simplest_between(Ratio low, Ratio high);

}  // namespace gridbound
