#include "engine/model/ratio.hpp"

#include <fmt/core.h>

#include <limits>
#include <utility>

namespace gridbound {
namespace {

Wide magnitude(Wide value) {
  return value < 0 ? -value : value;
}

Wide common_divisor(Wide a, Wide b) {
  while (b != 0) a = std::exchange(b, a % b);
  return a;
}

}  // namespace

Ratio::Ratio(Wide numerator, Wide denominator) {
  if (denominator == 0) throw std::domain_error("a ratio has the denominator 0");
  const Wide divisor = common_divisor(magnitude(numerator), magnitude(denominator));
  const Wide top = (denominator < 0 ? -numerator : numerator) / divisor;
  const Wide bottom = magnitude(denominator) / divisor;
  constexpr Wide kLargest = std::numeric_limits<std::int64_t>::max();
  if (magnitude(top) > kLargest || bottom > kLargest) throw std::overflow_error("a ratio exceeds 64 bits");
  numerator_ = static_cast<std::int64_t>(top);
  denominator_ = static_cast<std::int64_t>(bottom);
}

std::string Ratio::text() const {
  return fmt::format("{}/{}", numerator_, denominator_);
}

std::string Ratio::decimal(int places) const {
  Wide unit = 1;
  for (int place = 0; place < places; ++place) unit *= 10;
  const Wide scaled = (2 * magnitude(numerator_) * unit + denominator_) / (2 * Wide{denominator_});
  return fmt::format("{}{}.{:0{}}", numerator_ < 0 ? "-" : "", scaled / unit, scaled % unit, places);
}

// Follows the continued fractions of both ends as far as they agree.
Ratio simplest_between(Ratio low, Ratio high) {
  const Wide whole = low.numerator() / low.denominator();
  if (low.denominator() == 1) return low;
  if (Ratio(whole + 1, 1) <= high) return {whole + 1, 1};
  const Ratio rest = simplest_between({high.denominator(), high.numerator() - whole * high.denominator()},
                                      {low.denominator(), low.numerator() - whole * low.denominator()});
  return {whole * rest.numerator() + rest.denominator(), rest.numerator()};
}

}  // namespace gridbound
