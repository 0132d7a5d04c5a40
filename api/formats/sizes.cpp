#include "api/formats/sizes.hpp"

#include <fmt/format.h>

namespace gridbound::api {
namespace {

std::int64_t whole_steps(const Rational& steps, const Units& units) {
  if (steps.get_den() != 1) throw InputError("a size is not a multiple of " + units.number(1));
  if (abs(steps) > kMaxSize * kMaxItems) throw InputError(fmt::format("a size is larger than {}", kMaxSize));
  return steps.get_num().get_si();
}

}  // namespace

void Units::admit(const WrittenSize& size) {
  const mpz_class finer = lcm(lcm(mpz_class(per_one), size.s.get_den()), size.constant.get_den());
  if (finer > kMaxSize)
    throw InputError(fmt::format("the sizes have no common denominator up to {}", kMaxSize));
  per_one = finer.get_si();
  epsilon = epsilon || size.epsilon != 0;
}

Affine Units::affine(const WrittenSize& size, std::optional<Affine> max_bin) const {
  if (size.m != 0 && !max_bin) throw InputError("M cannot be used to define itself");
  if (epsilon && size.s != 0) throw InputError("sizes are written with S or with ε, not with both");
  if (!epsilon && size.epsilon != 0)
    throw InputError("ε has a meaning only in the limit, which ratio, optimal, prove and hunt take");
  const Affine unit = max_bin.value_or(Affine{});
  return {whole_steps((epsilon ? size.constant : size.s) * per_one * per_s + size.m * unit.a, *this),
          whole_steps((epsilon ? size.epsilon : size.constant * per_one) + size.m * unit.b, *this)};
}

std::string Units::number(const Rational& steps) const {
  const Rational value = steps / per_one;
  if (value.get_den() == 1 || per_one == 1) return value.get_str();
  mpz_class power = 10;
  for (int places = 1; places <= 12; ++places, power *= 10) {
    if (power % value.get_den() == 0) return decimal_text(value, places);
  }
  return value.get_str();
}

std::string Units::text(Affine size) const {
  if (size.a == 0 && !epsilon) return number(size.b);
  const Rational multiple = rational(size.a, per_s * per_one);
  const char* const sign = size.b < 0 ? "-" : "+";
  const std::int64_t rest = std::abs(size.b);
  if (epsilon)
    return multiple.get_str() + (rest == 0 ? "" : sign + (rest == 1 ? "" : std::to_string(rest)) + "ε");
  return (multiple == 1 ? "S" : multiple.get_str() + 'S') + (rest == 0 ? "" : sign + number(rest));
}

Size Symbols::value(const WrittenSize& size, Size least, Size most) const {
  const bool split = m && (limit || units.epsilon);
  const Affine steps =
      units.affine(size, split ? Yardstick{s}.affine(*m) : (m ? std::optional(Affine{0, *m}) : std::nullopt));
  const Rational total = Rational(steps.a) * s + steps.b;
  if (total < least || total > most) {
    throw InputError(fmt::format("the size {} is not from {} to {}{}",
                                 limit ? units.text(steps) : units.number(total),
                                 limit ? size_text(least, *this) : number(least), most == m ? "M = " : "",
                                 limit ? size_text(most, *this) : number(most)));
  }
  return total.get_num().get_si();
}

std::string Symbols::number(Cost steps) const {
  if (units.epsilon) return Units{units.per_one * units.per_s * s}.number(steps);
  return units.per_one == 1 ? std::to_string(steps) : units.number(steps);
}

std::string size_text(Size size, const Symbols& symbols) {
  if (symbols.limit) return symbols.units.text(Yardstick{symbols.s}.affine(size));
  if (!symbols.shown || symbols.units.per_one > 1) return symbols.number(size);
  if (size == symbols.s) return "S";
  if (size == 2 * symbols.s - 1) return "L";
  if (size == symbols.m) return "M";
  const Affine near = Yardstick{symbols.s}.affine(size);
  return near.a == 0 || std::abs(near.b) > 9 ? std::to_string(size) : symbols.units.text(near);
}

std::string bins_text(const Bins& bins, const Symbols& symbols) {
  std::vector<std::string> runs;
  for (const Run& run : bins.runs())
    runs.push_back(fmt::format("{}x{}", run.count, size_text(run.size, symbols)));
  return fmt::format("{}", fmt::join(runs, ","));
}

std::string items_text(const Instance& instance, const Configuration& items, const Symbols& symbols) {
  Bins runs;
  for (std::size_t kind = 0; kind < items.size(); ++kind) runs.add(items[kind], instance.sizes()[kind]);
  return bins_text(runs, symbols);
}

std::string contents_text(const Instance& instance, const Packing& packing, Symbols const& symbols) {
  Symbols for_items = symbols;
  for_items.m.reset();
  std::vector<std::string> items;
  for (std::size_t kind = 0; kind < packing.size(); ++kind) {
    const std::string size = size_text(instance.sizes()[kind], for_items);
    if (packing[kind] > 3) items.push_back(fmt::format("{} x {}", packing[kind], size));
    if (packing[kind] <= 3) items.insert(items.end(), packing[kind], size);
  }
  return fmt::format("{{{}}}", fmt::join(items, ", "));
}

}  // namespace gridbound::api
