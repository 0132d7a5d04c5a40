#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "engine/policies/counter_program.hpp"

namespace gridbound {

// A number in a user's function, as an expression in a program's variables: a quotient of two polynomials.
struct TracedNumber {
  using Product = std::vector<std::uint32_t>;  // of variables, ascending
  using Polynomial = std::map<Product, Ratio>;

  Polynomial above = {};
  Polynomial below = {{{}, Ratio(1, 1)}};

  static TracedNumber of(Ratio constant);
  static TracedNumber variable(std::size_t index);
  std::optional<Ratio> constant() const;

  friend auto operator<=>(const TracedNumber& a, const TracedNumber& b) = default;
};

// The function does what no program of counters and linear comparisons can.
class UnreadableError : public InputError {
 public:
  explicit UnreadableError(const std::string& what, std::optional<Size> bin = {})
      : InputError(what), bin_(bin) {}
  // On which it did so, if that is known.
  std::optional<Size> bin() const { return bin_; }

 private:
  std::optional<Size> bin_;
};

// Each throws UnreadableError if a number or an expression gets too long.
namespace polynomials {

using Product = TracedNumber::Product;
using Polynomial = TracedNumber::Polynomial;

[[noreturn]] void refuse_length();
Ratio checked_ratio(Wide numerator, Wide denominator);
Ratio added(Ratio a, Ratio b);
Ratio multiplied(Ratio a, Ratio b);
Ratio inverted(Ratio a);
std::int64_t checked_factor(Wide value);
std::int64_t floor_of(std::int64_t a, std::int64_t b);

void add_term(Polynomial& polynomial, const Product& product, Ratio factor);
Polynomial multiplied(const Polynomial& a, const Polynomial& b);
bool is_linear(const Polynomial& polynomial);
TracedNumber fraction_of(Polynomial above, Polynomial below);
// A linear polynomial as a whole one, and what it was multiplied by.
std::pair<Condition, std::int64_t> with_whole_factors(const Polynomial& polynomial);
Polynomial polynomial_of(const Condition& condition);

}  // namespace polynomials
}  // namespace gridbound
