#include "api/formats/numbers.hpp"

#include <fmt/core.h>

#include <charconv>
#include <map>
#include <optional>

#include "api/formats/text.hpp"

namespace gridbound::api {
namespace {

constexpr std::int64_t kLargest = 1'000'000'000'000'000'000;

std::optional<std::int64_t> whole_number(std::string_view text) {
  text = trimmed(text);
  std::int64_t value = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
  if (error != std::errc() || end != text.data() + text.size() || text.starts_with('-') || value > kLargest) {
    return std::nullopt;
  }
  return value;
}

std::optional<Ratio> fraction(std::string_view text) {
  text = trimmed(text);
  const std::size_t mark = text.find_first_of("/.");
  const auto before = whole_number(mark == 0 && text[0] == '.' ? "0" : text.substr(0, mark));
  if (!before) return std::nullopt;
  if (mark == std::string_view::npos) return Ratio(*before, 1);
  const std::string_view tail = text.substr(mark + 1);
  const auto after = whole_number(tail);
  if (!after) return std::nullopt;
  if (text[mark] == '/') return *after == 0 ? std::nullopt : std::optional(Ratio(*before, *after));
  if (tail.size() > 18 || tail != trimmed(tail)) return std::nullopt;
  Wide unit = 1;
  for (std::size_t place = 0; place < tail.size(); ++place) unit *= 10;
  if (*before * unit + *after > kLargest) return std::nullopt;
  return Ratio(*before * unit + *after, unit);
}

// A positive amount with one of the units, rounded up to a whole number of the smallest.
std::optional<std::int64_t> measure(std::string_view text, const std::map<std::string, std::int64_t>& units) {
  const std::size_t split = std::min(text.find_first_not_of("0123456789. "), text.size());
  const auto amount = fraction(text.substr(0, split));
  const auto unit = units.find(lower_case(trimmed(text.substr(split))));
  if (!amount || unit == units.end()) return std::nullopt;
  const Wide total =
      (Wide{amount->numerator()} * unit->second + amount->denominator() - 1) / amount->denominator();
  if (total <= 0 || total > kLargest) return std::nullopt;
  return static_cast<std::int64_t>(total);
}

}  // namespace

std::int64_t parse_integer(std::string_view text, std::int64_t least, std::int64_t most) {
  const auto value = whole_number(plain_punctuation(text));
  if (!value || *value < least || *value > most) {
    throw InputError(fmt::format("{} is not a whole number from {} to {}", quote(text), least, most));
  }
  return *value;
}

Ratio parse_fraction(std::string_view text) {
  const auto value = fraction(plain_punctuation(text));
  if (!value) throw InputError(quote(text) + " is not a fraction such as 5/4 or 1.25, of at most 18 digits");
  return *value;
}

Rational parse_amount(std::string_view text) {
  constexpr std::size_t kLongest = 10'000;  // far above what a search writes, and still quick to compute with
  if (text.size() > kLongest) throw InputError(fmt::format("an amount has at most {} digits", kLongest));
  return text.find('.') == std::string_view::npos ? parse_rational(std::string(text))
                                                  : rational(parse_fraction(text));
}

std::size_t parse_memory(std::string_view text) {
  std::map<std::string, std::int64_t> units{{"", 1}, {"b", 1}};
  std::int64_t scale = 1;
  for (const std::string prefix : {"k", "m", "g", "t"}) {
    scale *= 1024;
    units[prefix] = units[prefix + "b"] = units[prefix + "ib"] = scale;
  }
  const auto bytes = measure(text, units);
  if (!bytes) throw InputError(quote(text) + " is not an amount of memory such as 512M or 4G");
  return static_cast<std::size_t>(*bytes);
}

std::chrono::milliseconds parse_duration(std::string_view text) {
  constexpr std::int64_t kCentury = 100LL * 365 * 86'400'000;  // the clock counts nanoseconds in 64 bits
  const auto time = measure(text, {{"", 1000},
                                   {"ms", 1},
                                   {"s", 1000},
                                   {"sec", 1000},
                                   {"m", 60'000},
                                   {"min", 60'000},
                                   {"h", 3'600'000},
                                   {"d", 86'400'000}});
  if (!time || *time > kCentury) throw InputError(quote(text) + " is not a time such as 90s, 5m or 2h");
  return std::chrono::milliseconds(*time);
}

Rational parse_rational(const std::string& text) {
  Rational value;
  if (value.set_str(text, 10) != 0 || value.get_den() <= 0)
    throw InputError(quote(text) + " is not a fraction such as 5/4");
  value.canonicalize();
  return value;
}

}  // namespace gridbound::api
