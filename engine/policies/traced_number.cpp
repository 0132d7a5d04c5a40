#include "engine/policies/traced_number.hpp"

#include <algorithm>
#include <numeric>

namespace gridbound {
namespace polynomials {

void refuse_length() {
  throw UnreadableError("its arithmetic on the counts needs numbers or expressions that are too long");
}

Ratio checked_ratio(Wide numerator, Wide denominator) {
  try {
    return {denominator < 0 ? -numerator : numerator, denominator < 0 ? -denominator : denominator};
  } catch (const std::overflow_error&) {
    refuse_length();
  }
}

Ratio added(Ratio a, Ratio b) {
  return checked_ratio(Wide{a.numerator()} * b.denominator() + Wide{b.numerator()} * a.denominator(),
                       Wide{a.denominator()} * b.denominator());
}

Ratio multiplied(Ratio a, Ratio b) {
  return checked_ratio(Wide{a.numerator()} * b.numerator(), Wide{a.denominator()} * b.denominator());
}

Ratio inverted(Ratio a) {
  return checked_ratio(a.denominator(), a.numerator());
}

std::int64_t checked_factor(Wide value) {
  if (value > CounterProgram::kMaxFactor || value < -CounterProgram::kMaxFactor) refuse_length();
  return static_cast<std::int64_t>(value);
}

std::int64_t floor_of(std::int64_t a, std::int64_t b) {
  return a / b - (a % b < 0 ? 1 : 0);
}

void add_term(Polynomial& polynomial, const Product& product, Ratio factor) {
  constexpr std::size_t kMostTerms = 200;
  constexpr std::size_t kHighestDegree = 8;
  if (polynomial.size() > kMostTerms || product.size() > kHighestDegree) refuse_length();
  Ratio& sum = polynomial[product];
  sum = added(sum, factor);
  if (sum.numerator() == 0) polynomial.erase(product);
}

Polynomial multiplied(const Polynomial& a, const Polynomial& b) {
  Polynomial result;
  for (const auto& [first, factor] : a) {
    for (const auto& [second, other] : b) {
      Product both;
      std::ranges::merge(first, second, std::back_inserter(both));
      add_term(result, both, multiplied(factor, other));
    }
  }
  return result;
}

bool is_linear(const Polynomial& polynomial) {
  return std::ranges::all_of(polynomial, [](const auto& term) { return term.first.size() <= 1; });
}

TracedNumber fraction_of(Polynomial above, Polynomial below) {
  if (below.empty()) throw UnreadableError("it divides by 0");
  if (above.empty()) return {};
  if (below.size() > 1 || !below.begin()->first.empty()) return {std::move(above), std::move(below)};
  const Ratio inverse = inverted(below.begin()->second);
  for (auto& [product, factor] : above) factor = multiplied(factor, inverse);
  return {std::move(above)};
}

std::pair<Condition, std::int64_t> with_whole_factors(const Polynomial& polynomial) {
  std::int64_t multiple = 1;
  for (const auto& [product, factor] : polynomial)
    multiple =
        checked_factor(Wide{multiple / std::gcd(multiple, factor.denominator())} * factor.denominator());
  Condition whole;
  for (const auto& [product, factor] : polynomial) {
    (product.empty() ? whole.constant : whole.factors[product[0]]) =
        checked_factor(Wide{factor.numerator()} * (multiple / factor.denominator()));
  }
  return {whole, multiple};
}

Polynomial polynomial_of(const Condition& condition) {
  Polynomial polynomial;
  add_term(polynomial, {}, {condition.constant, 1});
  for (const auto& [variable, factor] : condition.factors)
    add_term(polynomial, {static_cast<std::uint32_t>(variable)}, {factor, 1});
  return polynomial;
}

}  // namespace polynomials

TracedNumber TracedNumber::of(Ratio constant) {
  TracedNumber number;
  polynomials::add_term(number.above, {}, constant);
  return number;
}

TracedNumber TracedNumber::variable(std::size_t index) {
  return {{{{static_cast<std::uint32_t>(index)}, Ratio(1, 1)}}};
}

std::optional<Ratio> TracedNumber::constant() const {
  if (above.empty()) return Ratio();
  if (above.size() > 1 || !above.begin()->first.empty() || below != TracedNumber().below) return std::nullopt;
  return above.begin()->second;
}

}  // namespace gridbound
