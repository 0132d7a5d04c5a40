#include "api/formats/strategy_parts.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "api/formats/doubts.hpp"
#include "api/formats/numbers.hpp"
#include "engine/policies/counter_program.hpp"

namespace gridbound::api {

std::optional<std::string> cut_at(std::string& text, std::string_view keyword) {
  const std::size_t at = text.find(keyword);
  if (at == std::string::npos) return std::nullopt;
  std::string rest = text.substr(at + keyword.size());
  text.resize(at);
  return rest;
}

std::vector<std::string> parts_between_commas(std::string text) {
  std::vector<std::string> parts;
  while (!text.empty()) {
    std::string rest = cut_at(text, ",").value_or("");
    if (!trimmed(text).empty()) parts.emplace_back(trimmed(text));
    text = std::move(rest);
  }
  return parts;
}

Ratio factor_in(std::string_view text) {
  text = trimmed(text);
  for (const std::string_view times : {"x", "*", "×"}) {
    if (text.ends_with(times)) return parse_fraction(text.substr(0, text.size() - times.size()));
  }
  if (!text.empty()) throw InputError("cannot read " + quote(text) + ": an amount is like 3/2 x");
  return {1, 1};
}

Ratio modest(const Rational& amount) {
  constexpr std::int64_t kMost = CounterProgram::kMaxAmount;
  if (amount <= 0 || amount.get_num() > kMost || amount.get_den() > kMost)
    throw InputError(fmt::format("an amount must be above 0, with terms of at most {}", kMost));
  return short_ratio(amount);
}

void for_each_value(const toml::node* node, const std::function<void(const std::string&)>& read) {
  if (node == nullptr) return;
  const auto one = [&](const toml::node& value) {
    blaming(line_of(value), [&] { read(lower_case(scalar_text(value))); });
  };
  if (!node->is_array()) return one(*node);
  for (const toml::node& value : *node->as_array()) one(value);
}

StrategyParts::StrategyParts(const Instance& instance, const Symbols& symbols, const Budget& budget)
    : instance_(instance), symbols_(symbols), budget_(budget) {}

void StrategyParts::read_bounds(const Entries& entries, const std::string& text) {
  for_each_value(&required_entry(entries, "max_bin", text), [&](const std::string& typed) {
    symbols_.m.reset();
    symbols_.m = symbols_.value(parse_size(typed));
    if (*symbols_.m < instance_.max_bin())
      throw InputError("the strategy is for bins up to " + quote(typed) + ", and M is larger");
  });
  for_each_value(find_entry(entries, "min_bin"), [&](const std::string& typed) {
    if (symbols_.value(parse_size(typed)) > instance_.first_bin())
      throw RequestError("the strategy is for bins from " + quote(typed) + " up; give " + field("min-bin"));
  });
}

WrittenRuns StrategyParts::read_items(const std::string& text, std::vector<std::string>& warnings) const {
  if (instance_.kinds() > CounterProgram::kMaxSizes)
    throw InputError(fmt::format("a strategy has at most {} sizes", CounterProgram::kMaxSizes));
  std::ranges::copy(doubts_about(text, 0, budget_), std::back_inserter(warnings));
  return parse_runs(text, budget_);
}

std::size_t StrategyParts::kind_of(const WrittenSize& written) const {
  const Size size = symbols_.value(written);
  const auto found = std::ranges::find(instance_.sizes(), size);
  if (found == instance_.sizes().end())
    throw InputError("the instance has no items of size " + size_text(size, symbols_));
  return found - instance_.sizes().begin();
}

BinRange StrategyParts::read_range(std::string text) const {
  const std::optional<std::string> last = cut_at(text, "to");
  const BinRange bins{symbols_.value(parse_size(text)), symbols_.value(parse_size(last.value_or(text)))};
  if (bins.lo > bins.hi) throw InputError("the range of bins ends before it starts");
  return bins;
}

std::vector<StrategyParts::MixPart> StrategyParts::read_mix(std::string text, Size least_bin) const {
  std::vector<MixPart> parts;
  std::vector<Rational> shares;
  while (!trimmed(text).empty()) {
    std::optional<std::string> inside = cut_at(text, "{");
    std::optional<std::string> after = inside ? cut_at(*inside, "}") : std::nullopt;
    if (!after) throw InputError("a packing is like {S, S}");
    const Ratio share = factor_in(text);
    text = cut_at(*after, ",").value_or("");
    Packing packing(instance_.kinds());
    for (const WrittenRun& run : parse_runs(*inside, budget_))
      packing[kind_of(run.size)] += static_cast<Count>(whole_amount(run, kMaxItems - item_count(packing)));
    if (item_count(packing) == 0) throw InputError("a packing is empty");
    if (instance_.volume(packing) > least_bin) {
      throw InputError(fmt::format("{} does not fit a bin of size {}",
                                   contents_text(instance_, packing, symbols_),
                                   size_text(least_bin, symbols_)));
    }
    if (share.numerator() == 0) continue;
    shares.push_back(rational(modest(rational(share))));
    parts.push_back({0, std::move(packing), std::string(trimmed(*after))});
  }
  if (shares.empty()) throw InputError("the rule has no packing with a share above 0");
  const mpz_class multiple = common_denominator(shares);
  for (std::size_t at = 0; at < shares.size(); ++at)
    parts[at].share = modest(shares[at] * multiple).numerator();
  return parts;
}

}  // namespace gridbound::api
