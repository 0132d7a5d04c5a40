#include "verify/certificates/coq_setting.hpp"

#include <fmt/format.h>

namespace gridbound {
namespace {

std::vector<mpz_class> whole_lowest_terms(const std::vector<Rational>& amounts) {
  mpz_class above = 0;
  mpz_class below = 1;
  for (const Rational& amount : amounts) {
    above = gcd(above, amount.get_num());
    below = lcm(below, amount.get_den());
  }
  std::vector<mpz_class> unit;
  unit.reserve(amounts.size());
  for (const Rational& amount : amounts) unit.emplace_back(amount * below / above);
  return unit;
}

Affine least_bin(bool limit) {
  return limit ? Affine{0, 1} : Affine{1, 0};
}

std::string size_in_statement(Affine size, bool limit) {
  return limit ? fmt::format("{} * S + {}", size.a, size.b) : std::to_string(size.a);
}

}  // namespace

CoqSetting::CoqSetting(const ScaledTree& tree)
    : limit(!tree.size()),
      lowest(tree.min_bin() ? tree.min_bin()->size : least_bin(limit)),
      highest(tree.nodes().back().size) {
  std::vector<Rational> amounts;
  for (const ScaledTree::Item& item : tree.items()) {
    sizes.push_back(item.size);
    amounts.push_back(item.amount);
  }
  unit = whole_lowest_terms(amounts);
}

CoqSetting::CoqSetting(const Instance& instance, Yardstick yardstick)
    : limit(yardstick.is_limit()),
      unit(whole_lowest_terms({instance.counts().begin(), instance.counts().end()})),
      lowest(instance.min_bin() > 1 ? yardstick.affine(instance.min_bin()) : least_bin(limit)),
      highest(yardstick.affine(instance.max_bin())) {
  for (const Size size : instance.sizes()) sizes.push_back(yardstick.affine(size));
}

bool CoqSetting::has_game_of(const CoqSetting& other) const {
  return problem_text() == other.problem_text();
}

std::string CoqSetting::record(const mpz_class& times, const Rational& ratio, const mpz_class& wobble,
                               const mpz_class& first_size) const {
  std::vector<std::string> stock;
  for (std::size_t kind = 0; kind < sizes.size(); ++kind)
    stock.push_back(fmt::format("({}, {})", coq_number(times * unit[kind]), coq_pair(sizes[kind])));
  return fmt::format(
      "{{| stock := [{}]; lowest := {}; highest := {};\n     first_size := {}; wobble := {}; numerator := "
      "{}; denominator := {} |}}",
      fmt::join(stock, "; "), coq_pair(lowest), coq_pair(highest), first_size.get_str(), wobble.get_str(),
      ratio.get_num().get_str(), ratio.get_den().get_str());
}

std::string CoqSetting::sizes_text() const {
  std::vector<std::string> listed;
  for (const Affine size : sizes) listed.push_back(size_in_statement(size, limit));
  return fmt::format("[{}]", fmt::join(listed, "; "));
}

std::string CoqSetting::problem_text() const {
  return fmt::format("{{| item_sizes := {}; min_bin := {}; max_bin := {} |}}", sizes_text(),
                     size_in_statement(lowest, limit), size_in_statement(highest, limit));
}

std::string CoqSetting::proportions_text() const {
  std::vector<std::string> listed;
  for (std::size_t kind = 0; kind < sizes.size(); ++kind)
    listed.push_back(fmt::format("({}, {})", unit[kind].get_str(), size_in_statement(sizes[kind], limit)));
  return fmt::format("(in_proportions [{}])", fmt::join(listed, "; "));
}

std::string coq_number(const Rational& whole) {
  if (whole.get_den() != 1) throw std::logic_error("a number for Coq is not whole");
  return whole < 0 ? '(' + whole.get_str() + ')' : whole.get_str();
}

std::string coq_fraction(const Rational& number) {
  return number.get_num().get_str() + " # " + number.get_den().get_str();
}

std::string coq_pair(Affine size) {
  return fmt::format("({}, {})", size.a, size.b);
}

}  // namespace gridbound
