#include "engine/policies/tracer.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cassert>
#include <cmath>
#include <numeric>

namespace gridbound {

using namespace polynomials;

Tracer::Tracer(const Instance& instance, bool any_proportion, std::vector<std::string> names)
    : kinds_(instance.kinds()), caps_(caps_of(instance)), names_(std::move(names)), left_(caps_) {
  if (!any_proportion) proportions_ = lowest_terms(instance.counts());
  while (instance.counts()[first_kind_] == 0) ++first_kind_;
}

void Tracer::begin(Configuration left, std::vector<bool> answers) {
  left_ = std::move(left);
  answers_ = std::move(answers);
  path_.clear();
}

TracedNumber Tracer::sum(const TracedNumber& a, const TracedNumber& b) {
  const bool alike = a.below == b.below;
  Polynomial above = alike ? a.above : multiplied(a.above, b.below);
  for (const auto& [product, factor] : alike ? b.above : multiplied(b.above, a.below))
    add_term(above, product, factor);
  return fraction_of(std::move(above), alike ? a.below : multiplied(a.below, b.below));
}

TracedNumber Tracer::difference(const TracedNumber& a, const TracedNumber& b) {
  return sum(a, product(b, TracedNumber::of({-1, 1})));
}

TracedNumber Tracer::product(const TracedNumber& a, const TracedNumber& b) {
  return fraction_of(multiplied(a.above, b.above), multiplied(a.below, b.below));
}

// As the simplest fraction that rounds to it. Whether the function's own rounding matters is for the tests of
// the program to find.
TracedNumber Tracer::from_float(double value) {
  constexpr double kLargest = 1e15;
  constexpr std::int64_t kMostDenominator = 1'000'000;
  for (std::int64_t below = 1; std::abs(value) < kLargest && below <= kMostDenominator; ++below) {
    const double above = std::round(value * static_cast<double>(below));
    if (std::abs(above) < kLargest && above / static_cast<double>(below) == value)
      return TracedNumber::of({static_cast<std::int64_t>(above), below});
  }
  throw UnreadableError(fmt::format("it uses the counts with {}, which is no simple fraction", value));
}

TracedNumber Tracer::quotient(const TracedNumber& a, const TracedNumber& b) {
  if (settled(b.above).empty()) throw UnreadableError("it divides by " + text(b) + ", which may be 0");
  return fraction_of(multiplied(a.above, b.below), multiplied(a.below, b.above));
}

bool Tracer::is_settled(std::size_t variable) const {
  return is_known(variable) ||
         (variable < kinds_ &&
          std::ranges::count(path_, Condition::at_least(variable, left_[variable] + 1).negated()) > 0);
}

Polynomial Tracer::settled(const Polynomial& polynomial) const {
  Polynomial result;
  for (auto [product, factor] : polynomial) {
    Product open;
    for (const std::uint32_t variable : product) {
      if (is_settled(variable)) {
        factor = multiplied(factor, {left_[variable], 1});
      } else {
        open.push_back(variable);
      }
    }
    add_term(result, open, factor);
  }
  return result;
}

TracedNumber Tracer::settled(const TracedNumber& number) const {
  return fraction_of(settled(number.above), settled(number.below));
}

// Each count as a multiple of the first.
Polynomial Tracer::in_proportions(const Polynomial& polynomial) const {
  if (!proportions_) return polynomial;
  Polynomial result;
  for (const auto& term : polynomial) {
    Product product = term.first;
    Ratio factor = term.second;
    for (std::uint32_t& variable : product) {
      if (!is_count(variable)) continue;
      factor = multiplied(factor, {(*proportions_)[variable - kinds_], (*proportions_)[first_kind_]});
      variable = static_cast<std::uint32_t>(kinds_ + first_kind_);
    }
    add_term(result, product, factor);
  }
  return result;
}

TracedNumber Tracer::scale() const {
  return product(TracedNumber::variable(kinds_ + first_kind_),
                 TracedNumber::of({1, proportions_.value()[first_kind_]}));
}

std::optional<std::int64_t> Tracer::times_scale(const TracedNumber& number) {
  if (!proportions_ || number.below != TracedNumber().below) return std::nullopt;
  const Polynomial scaled = in_proportions(number.above);
  if (scaled.size() > 1 || (!scaled.empty() && scaled.begin()->first != scale().above.begin()->first))
    return std::nullopt;
  const Ratio times =
      scaled.empty() ? Ratio() : multiplied(scaled.begin()->second, {(*proportions_)[first_kind_], 1});
  if (times.denominator() != 1) return std::nullopt;
  used_proportions_ = true;
  return times.numerator();
}

TracedNumber Tracer::floor(const TracedNumber& number) {
  if (const std::optional<Ratio> known = settled(number).constant())
    return TracedNumber::of({floor_of(known->numerator(), known->denominator()), 1});
  Polynomial linear = number.above;
  if (number.below != TracedNumber().below || !is_linear(linear)) {
    // In fixed proportions, a count may cancel.
    const Polynomial below = in_proportions(number.below);
    linear.clear();
    for (const auto& [product, factor] : in_proportions(number.above)) {
      if (below.size() != 1 || !std::ranges::includes(product, below.begin()->first) ||
          product.size() > below.begin()->first.size() + 1 ||
          !std::ranges::all_of(below.begin()->first, [&](std::size_t at) { return is_count(at); }))
        throw UnreadableError("it rounds " + text(number) + ", which is not a sum of multiples");
      Product rest;
      std::ranges::set_difference(product, below.begin()->first, std::back_inserter(rest));
      add_term(linear, rest, multiplied(factor, inverted(below.begin()->second)));
    }
    used_proportions_ = true;
  }
  const auto [dividend, divisor] = with_whole_factors(linear);
  if (divisor == 1) return {linear};
  const Floor made{dividend, divisor};
  const std::size_t at = std::ranges::find(floors_, made) - floors_.begin();
  if (at == floors_.size()) floors_.push_back(made);
  return TracedNumber::variable(kFirstFloor + at);
}

TracedNumber Tracer::remainder(const TracedNumber& a, const TracedNumber& b) {
  const TracedNumber rest = difference(a, product(b, floor(quotient(a, b))));
  return settled(rest).constant() ? settled(rest) : rest;
}

bool Tracer::at_most(const TracedNumber& a, const TracedNumber& b) {
  const TracedNumber gap = difference(b, a);
  if (gap.below == TracedNumber().below) return is_not_negative(gap.above);
  // In any proportion a product of counts has no sign that can be asked for. The user's own comparison is the
  // one to name.
  if (!proportions_ && !is_linear(gap.below) && !is_linear(gap.above)) is_not_negative(gap.above);
  const Polynomial minus_one = TracedNumber::of({-1, 1}).above;
  if (!is_not_negative(multiplied(gap.below, minus_one))) return is_not_negative(gap.above);
  if (!is_not_negative(gap.below)) return is_not_negative(multiplied(gap.above, minus_one));
  throw UnreadableError("it divides by " + text(gap.below) + ", which may be 0");
}

// A known count stays in a comparison with others, so that one comparison serves whatever is left.
bool Tracer::is_not_negative(const Polynomial& polynomial) {
  const auto without_positive_factors = [&](Polynomial rest) {
    for (std::uint32_t variable = 0; variable < 2 * kinds_; ++variable) {
      const bool positive =
          is_count(variable) ? proportions_ && variable == kinds_ + first_kind_ : left_[variable] > 0;
      while (positive && !is_linear(rest) && std::ranges::all_of(rest, [&](const auto& term) {
               return std::ranges::count(term.first, variable) > 0;
             })) {
        for (const auto& [product, factor] : std::exchange(rest, {})) {
          Product shorter = product;
          shorter.erase(std::ranges::find(shorter, variable));
          rest[shorter] = factor;
        }
      }
    }
    return rest;
  };
  Polynomial linear = polynomial;
  if (!is_linear(linear)) {
    used_proportions_ = used_proportions_ || proportions_;
    linear = without_positive_factors(in_proportions(linear));
  }
  if (!is_linear(linear)) linear = without_positive_factors(settled(linear));
  if (!is_linear(linear)) {
    throw UnreadableError(fmt::format("it asks whether {} >= 0, which multiplies numbers that vary{}",
                                      text(polynomial),
                                      proportions_ ? "" : " (in any proportion, the counts vary too)"));
  }
  return decide(without_floors(with_whole_factors(linear).first).reduced());
}

// For a whole K: ⌊A/m⌋ ≥ K if A ≥ m·K, and ⌊A/m⌋ ≤ K if A ≤ m·K + m − 1.
Condition Tracer::without_floors(Condition condition) {
  for (const Condition asked = condition;
       condition.factors.lower_bound(kFirstFloor) != condition.factors.end();) {
    const auto divides_all = [&](const auto& term) {
      return std::ranges::all_of(condition.factors,
                                 [&](const auto& other) { return other.second % term.second == 0; });
    };
    const auto found =
        std::find_if(condition.factors.lower_bound(kFirstFloor), condition.factors.end(), divides_all);
    if (found != condition.factors.end()) {
      const Floor& floor = floors_[found->first - kFirstFloor];
      const std::int64_t sign = found->second > 0 ? 1 : -1;
      condition = condition.reduced();
      condition.factors.erase(kFirstFloor + (&floor - floors_.data()));
      Polynomial next = multiplied(polynomial_of(condition), TracedNumber::of({floor.divisor, 1}).above);
      for (const auto& [product, factor] : polynomial_of(floor.dividend))
        add_term(next, product, multiplied(factor, {sign, 1}));
      if (sign < 0) add_term(next, {}, {floor.divisor - 1, 1});
      condition = with_whole_factors(next).first;
      continue;
    }
    // In fixed proportions, a quotient of the counts may be whole at every scale.
    const auto [variable, times] = *condition.factors.rbegin();
    Floor floor = floors_[variable - kFirstFloor];
    const std::int64_t offset = floor_of(std::exchange(floor.dividend.constant, 0), floor.divisor);
    const auto scales =
        times_scale(fraction_of(polynomial_of(floor.dividend), TracedNumber::of({floor.divisor, 1}).above));
    if (!scales) {
      throw UnreadableError(
          fmt::format("it asks whether {} >= 0, which depends on a remainder. Only a memory such as "
                      "(turn + 1) % 3 can keep one",
                      text(polynomial_of(asked))));
    }
    const TracedNumber whole =
        sum(product(scale(), TracedNumber::of({*scales, 1})), TracedNumber::of({offset, 1}));
    const TracedNumber change =
        product(difference(whole, TracedNumber::variable(variable)), TracedNumber::of({times, 1}));
    condition = with_whole_factors(sum({polynomial_of(condition)}, change).above).first;
  }
  return condition;
}

// Whether the condition holds, if the ranges of its variables alone show that it does.
std::optional<bool> Tracer::always(const Condition& condition) {
  const auto holds = [&](const Condition& side, bool by_proportions) {
    Wide least = side.constant;
    std::vector<Wide> per_count(kinds_);
    for (const auto& [variable, factor] : side.factors) {
      if (variable >= 2 * kinds_) return false;
      if (is_count(variable)) {
        per_count[variable - kinds_] += factor;
      } else if (factor > 0 || is_known(variable)) {
        least += Wide{factor} * left_[variable];
      } else {
        per_count[variable] += factor;
      }
    }
    Wide per_scale = 0;
    for (std::size_t kind = 0; kind < kinds_; ++kind) {
      if (!by_proportions && per_count[kind] < 0) return false;
      per_scale += per_count[kind] * (by_proportions ? (*proportions_)[kind] : left_[kind]);
    }
    return per_scale >= 0 && least + per_scale >= 0;
  };
  const bool on_counts_alone =
      std::ranges::all_of(condition.factors, [&](const auto& term) { return is_count(term.first); });
  for (const bool by_proportions : {false, true}) {
    if (by_proportions && !(proportions_ && on_counts_alone)) break;
    for (const bool answer : {true, false}) {
      if (!holds(answer ? condition : condition.negated(), by_proportions)) continue;
      used_proportions_ = used_proportions_ || by_proportions;
      return answer;
    }
  }
  return std::nullopt;
}

bool Tracer::decide(const Condition& condition) {
  if (const std::optional<bool> answer = always(condition)) return *answer;
  if (const auto value = settled(TracedNumber{polynomial_of(condition)}).constant())
    return value->numerator() >= 0;
  const Condition opposite = condition.negated();
  for (const Condition& known : path_) {
    if (known.factors == condition.factors && known.constant <= condition.constant) return true;
    if (known.factors == opposite.factors && known.constant <= opposite.constant) return false;
  }
  if (path_.size() == kMaxComparisons) {
    throw UnreadableError(fmt::format("it makes more than {} comparisons for one bin, the last being {} >= 0",
                                      kMaxComparisons, text(polynomial_of(condition))));
  }
  const bool answer = path_.size() >= answers_.size() || answers_[path_.size()];
  path_.push_back(answer ? condition : opposite);
  return answer;
}

std::int64_t Tracer::whole_value(const TracedNumber& number) const {
  const std::optional<Ratio> known = settled(number).constant();
  if (!known || known->denominator() != 1)
    throw UnreadableError("it needs " + text(number) + " as a plain whole number");
  return known->numerator();
}

bool Tracer::is_fixed(const TracedNumber& number) const {
  const auto stays = [&](std::uint32_t variable) {
    return is_count(variable) ||
           (variable >= kFirstFloor && is_fixed({polynomial_of(floors_[variable - kFirstFloor].dividend)}));
  };
  const auto term_stays = [&](const auto& term) { return std::ranges::all_of(term.first, stays); };
  return std::ranges::all_of(number.above, term_stays) && std::ranges::all_of(number.below, term_stays);
}

Ratio Tracer::value(const TracedNumber& number,
                    const std::function<std::int64_t(std::size_t)>& variable) const {
  const auto total = [&](const Polynomial& polynomial) {
    Ratio sum;
    for (auto [product, factor] : polynomial) {
      for (const std::uint32_t at : product) {
        const Floor* const floor = at < kFirstFloor ? nullptr : &floors_[at - kFirstFloor];
        factor = multiplied(
            factor,
            {floor == nullptr
                 ? variable(at)
                 : floor_of(value({polynomial_of(floor->dividend)}, variable).numerator(), floor->divisor),
             1});
      }
      sum = added(sum, factor);
    }
    return sum;
  };
  const Ratio below = total(number.below);
  if (below.numerator() == 0)
    throw UnreadableError("it divides by " + text(number.below) + ", which may be 0");
  return multiplied(total(number.above), inverted(below));
}

std::string Tracer::text(const Polynomial& polynomial) const {
  const auto name = [&](std::uint32_t at) {
    if (at < 2 * kinds_) return fmt::format("{}({})", is_count(at) ? "count" : "left", names_[at % kinds_]);
    if (at < kFirstFloor) return fmt::format("memory{}", at - 2 * kinds_ + 1);
    const Floor& floor = floors_[at - kFirstFloor];
    return fmt::format("floor({}/{})", text(TracedNumber{polynomial_of(floor.dividend)}), floor.divisor);
  };
  std::string words;
  const auto write = [&](const Product& product, Ratio factor) {
    words += factor.numerator() < 0 ? (words.empty() ? "-" : " - ") : (words.empty() ? "" : " + ");
    std::vector<std::string> parts;
    if (product.empty() || std::abs(factor.numerator()) != 1)
      parts.push_back(std::to_string(std::abs(factor.numerator())));
    std::ranges::transform(product, std::back_inserter(parts), name);
    words += fmt::format("{}{}", fmt::join(parts, "*"),
                         factor.denominator() == 1 ? "" : fmt::format("/{}", factor.denominator()));
  };
  for (const auto& [product, factor] : polynomial) {
    if (!product.empty()) write(product, factor);
  }
  if (polynomial.contains({})) write({}, polynomial.at({}));
  return words.empty() ? "0" : words;
}

std::string Tracer::text(const TracedNumber& number) const {
  const auto grouped = [&](const Polynomial& part) {
    return part.size() > 1 ? '(' + text(part) + ')' : text(part);
  };
  return grouped(number.above) + (number.below == TracedNumber().below ? "" : '/' + grouped(number.below));
}

}  // namespace gridbound
