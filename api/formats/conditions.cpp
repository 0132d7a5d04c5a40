#include "api/formats/conditions.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cctype>

#include "api/formats/numbers.hpp"
#include "api/formats/strategy_parts.hpp"

namespace gridbound::api {

class VariableNames::Parser {
 public:
  Parser(const VariableNames& names, std::string_view text) : names_(names), rest_(text) {}

  std::vector<Condition> conditions() {
    std::vector<Condition> found;
    do {
      Linear left = sum(0);
      const std::size_t before = found.size();
      while (const std::optional<Relation> relation = next_relation()) {
        Linear right = sum(0);
        if (relation->at_least) found.push_back(condition_of(plus(left, right, -1), relation->strict));
        if (relation->at_most) found.push_back(condition_of(plus(right, left, -1), relation->strict));
        left = std::move(right);
      }
      if (found.size() == before) fail("a comparison such as >=");
    } while (accept_word("and") || accept("&&") || accept(","));
    if (accept_word("or") || accept("||")) throw InputError(kTwoRules);
    if (!trimmed(rest_).empty()) fail("\"and\"");
    return found;
  }

  std::vector<Rational> counters_factors() {
    Linear found = sum(0);
    std::vector<Rational> factors;
    for (std::size_t at = 0; at < names_.counters_.size(); ++at)
      factors.push_back(found[2 * names_.instance_.kinds() + at]);
    if (!trimmed(rest_).empty() || found.size() > factors.size()) fail("a sum of multiples");
    return factors;
  }

 private:
  using Linear = std::map<std::size_t, Rational>;
  struct Relation {
    bool at_least;
    bool at_most;
    bool strict;
  };
  static constexpr std::size_t kOne = ~std::size_t{0};  // the constant's variable
  static constexpr int kMostNesting = 30;
  static constexpr const char* kTwoRules =
      R"(a rule's conditions must all hold; for "or" and "not equal", write two rules)";

  [[noreturn]] void fail(std::string_view expected) const {
    throw InputError(fmt::format("expected {} {}", expected,
                                 trimmed(rest_).empty() ? "at the end" : "at " + quote(trimmed(rest_))));
  }

  bool accept(std::string_view sign) {
    rest_ = trimmed(rest_);
    const bool found = rest_.starts_with(sign);
    if (found) rest_.remove_prefix(sign.size());
    return found;
  }

  std::string_view peek(std::string_view letters) {
    rest_ = trimmed(rest_);
    return rest_.substr(0, rest_.find_first_not_of(letters));
  }
  std::string_view peek_word() { return peek("abcdefghijklmnopqrstuvwxyz_0123456789"); }
  bool accept_word(std::string_view word) { return peek_word() == word && accept(word); }

  std::optional<Relation> next_relation() {
    if (accept("!=") || accept("~=") || accept("<>") || accept("≠")) throw InputError(kTwoRules);
    if (accept(">=") || accept("≥") || accept("=>")) return Relation{true, false, false};
    if (accept("<=") || accept("≤") || accept("=<")) return Relation{false, true, false};
    if (accept("==") || accept("=")) return Relation{true, true, false};
    if (accept(">")) return Relation{true, false, true};
    return accept("<") ? std::optional(Relation{false, true, true}) : std::nullopt;
  }

  static Linear plus(Linear sum, const Linear& more, const Rational& times) {
    for (const auto& [variable, factor] : more) {
      const Rational& total = sum[variable] += factor * times;
      if (abs(total.get_num()) > CounterProgram::kMaxFactor || total.get_den() > CounterProgram::kMaxFactor)
        throw InputError("its numbers are too long");
    }
    std::erase_if(sum, [](const auto& term) { return term.second == 0; });
    return sum;
  }

  static std::optional<Rational> constant_of(const Linear& linear) {
    if (linear.empty()) return 0;
    return linear.begin()->first == kOne ? std::optional(linear.begin()->second) : std::nullopt;
  }

  static Condition condition_of(const Linear& linear, bool strict) {
    mpz_class multiple = 1;
    for (const auto& [variable, factor] : linear) multiple = lcm(multiple, factor.get_den());
    Condition made{{}, strict ? -1 : 0};
    for (const auto& [variable, factor] : plus({}, linear, multiple))
      (variable == kOne ? made.constant : made.factors[variable]) += factor.get_num().get_si();
    return made.reduced();
  }

  Linear sum(int depth) {
    if (depth > kMostNesting) throw InputError("its brackets nest too deeply");
    Linear total;
    int sign = accept("-") ? -1 : 1;
    do {
      total = plus(total, product(depth), sign);
      sign = accept("-") ? -1 : (accept("+") ? 1 : 0);
    } while (sign != 0);
    return total;
  }

  // A number may stand before a name or a bracket without a sign.
  Linear product(int depth) {
    for (Linear total = factor(depth);;) {
      if (accept("//") || accept("%"))
        throw InputError("a condition does not round: a >= b // 2 can be written 2*a + 1 >= b");
      const bool divides = accept("/");
      const std::string_view word = peek_word();
      const bool follows = constant_of(total) &&
                           (rest_.starts_with('(') ||
                            (!word.empty() && std::isdigit(word[0]) == 0 && word != "and" && word != "or"));
      if (!divides && !accept("*") && !accept("×") && !accept("·") && !accept_word("x") && !follows)
        return total;
      const Linear other = factor(depth);
      const std::optional<Rational> times = constant_of(other);
      if (divides && (!times || *times == 0))
        throw InputError("a condition divides only by a number other than 0");
      if (!times && !constant_of(total))
        throw InputError("a condition multiplies only by numbers, not one count by another");
      total = times ? plus({}, total, divides ? 1 / *times : *times) : plus({}, other, *constant_of(total));
    }
  }

  Linear factor(int depth) {
    if (accept("(")) {
      Linear inside = sum(depth + 1);
      if (!accept(")")) fail("\")\"");
      return inside;
    }
    if (const std::string_view digits = peek("0123456789."); !digits.empty() && accept(digits))
      return plus({}, {{kOne, 1}}, rational(parse_fraction(digits)));
    const std::string_view word = peek_word();
    if (word.empty()) fail("a number, left(S), count(S), packed(S) or a counter");
    accept(word);
    const std::size_t kinds = names_.instance_.kinds();
    if (word != "left" && word != "count" && word != "packed") {
      if (!trimmed(rest_).starts_with('(')) return {{2 * kinds + names_.counter_of(word), 1}};
      throw InputError("unknown function " + quote(word) + suggestion(word, {"left", "count", "packed"}));
    }
    if (!accept("(") || rest_.find(')') == std::string_view::npos) fail("a size in brackets");
    const std::size_t kind = StrategyParts(names_.instance_, names_.symbols_, Budget::unlimited())
                                 .kind_of(parse_size(rest_.substr(0, rest_.find(')'))));
    rest_.remove_prefix(rest_.find(')') + 1);
    if (word == "packed") return {{kind, -1}, {kinds + kind, 1}};
    return {{word == "left" ? kind : kinds + kind, 1}};
  }

  const VariableNames& names_;
  std::string_view rest_;
};

VariableNames::VariableNames(const Instance& instance, const Symbols& symbols,
                             std::vector<std::string> counters)
    : instance_(instance), symbols_(symbols), counters_(std::move(counters)) {}

std::vector<Condition> VariableNames::parse(std::string_view text) const {
  return Parser(*this, lower_case(text)).conditions();
}

std::vector<Rational> parse_sum(std::string_view text, const std::vector<std::string>& names) {
  const Instance any({{1, 1}}, 1);
  const VariableNames variables(any, {1, 1}, names);
  return VariableNames::Parser(variables, text).counters_factors();
}

CounterProgram::Index VariableNames::counter_of(std::string_view name) const {
  const auto found = std::ranges::find(counters_, name);
  if (found != counters_.end()) return static_cast<CounterProgram::Index>(found - counters_.begin());
  throw InputError("unknown counter " + quote(name) +
                   (counters_.empty()
                        ? R"(; list it in counters = [...], or write items as left(S) or count(S))"
                        : suggestion(name, counters_)));
}

std::string VariableNames::name(std::size_t variable) const {
  const std::size_t kinds = instance_.kinds();
  if (variable >= 2 * kinds) return counters_[variable - 2 * kinds];
  Symbols plain = symbols_;
  plain.m.reset();
  return fmt::format("{}({})", variable < kinds ? "left" : "count",
                     size_text(instance_.sizes()[variable % kinds], plain));
}

std::string VariableNames::sum_text(const std::map<std::size_t, Rational>& factors, const Rational& constant,
                                    bool scaled) const {
  std::string text;
  const auto add = [&](const Rational& factor, const std::string& what) {
    if (factor == 0) return;
    text += factor < 0 ? (text.empty() ? "-" : " - ") : (text.empty() ? "" : " + ");
    const std::string amount = Rational(abs(factor)).get_str();
    text += what.empty() ? amount : (abs(factor) == 1 ? what : amount + '*' + what);
  };
  for (const int sign : {1, -1}) {
    for (const auto& [variable, factor] : factors) {
      if (sgn(factor) == sign) add(factor, scaled && variable == instance_.kinds() ? "t" : name(variable));
    }
  }
  add(constant, "");
  return text.empty() ? "0" : text;
}

// The first variable stands on the left, and no factor is negative. A constant of −1 makes it strict.
std::string VariableNames::text(const Condition& condition) const {
  std::array<std::map<std::size_t, Rational>, 2> sides;
  const int sign = condition.factors.empty() || condition.factors.begin()->second > 0 ? 1 : -1;
  for (const auto& [variable, factor] : condition.factors)
    sides[factor * sign > 0 ? 0 : 1][variable] = std::abs(factor);
  const bool strict = condition.constant == -1 && !sides[1].empty();
  return fmt::format("{} {}{} {}", sum_text(sides[0]), sign > 0 ? '>' : '<', strict ? "" : "=",
                     sum_text(sides[1], strict ? 0 : -sign * condition.constant));
}

}  // namespace gridbound::api
