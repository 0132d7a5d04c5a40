#include "api/formats/strategy_file.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <numeric>

#include "api/formats/strategy_parts.hpp"

namespace gridbound::api {
namespace {

class StrategyReader {
 public:
  StrategyReader(const Instance& instance, const Symbols& symbols, const Budget& budget)
      : instance_(instance), budget_(budget), parts_(instance, symbols, budget) {}

  StrategyFile read(const std::string& text) {
    const toml::table table = parse_toml(text);
    const Entries entries = entries_of(table, {"version", "items", "max_bin", "min_bin", "phase"});
    parts_.read_bounds(entries, text);
    for_each_value(&required_entry(entries, "items", text),
                   [&](const std::string& items) { read_items(items); });
    const toml::node& phases = required_entry(entries, "phase", text);
    if (!phases.is_array_of_tables())
      throw InputError(line_of(phases) + ": each phase starts with a line [[phase]]");
    for (const toml::node& node : *phases.as_array()) {
      const Entries keys = entries_of(*node.as_table(), {"from", "rules"});
      PhasedStrategy::Phase& phase = strategy_.phases.emplace_back();
      for_each_value(find_entry(keys, "from"),
                     [&](const std::string& typed) { phase.from.push_back(read_threshold(typed)); });
      for_each_value(find_entry(keys, "rules"),
                     [&](const std::string& typed) { phase.rules.push_back(read_rule(typed)); });
      if (phase.from.empty() != (strategy_.phases.size() == 1)) {
        throw InputError(line_of(node) +
                         R"(: each phase but the first needs a start, such as from = "1/2 x S")");
      }
      if (strategy_.phases.size() > kMaxPhases)
        throw InputError(fmt::format("{}: there are more than {} phases", line_of(node), kMaxPhases));
    }
    return {std::move(strategy_), std::move(amounts_), std::move(warnings_)};
  }

 private:
  static constexpr std::size_t kMaxPhases = PhasedStrategy::kMaxPhases;

  void read_items(const std::string& text) {
    Rational total = rational(strategy_.items_per_scale);
    SizeSet named = 0;
    for (const WrittenRun& run : parts_.read_items(text, warnings_)) {
      named |= 1U << parts_.kind_of(run.size);
      total += rational(run.amount);
      amounts_[parts_.kind_of(run.size)] += rational(run.amount);
    }
    if ((sizes_in(instance_.counts()) & ~named) != 0)
      throw InputError("the instance has sizes that the strategy's items lack");
    strategy_.items_per_scale = modest(total);
  }

  PhasedStrategy::Threshold read_threshold(std::string text) const {
    if (const auto rest = cut_at(text, "counted"); rest && trimmed(*rest).empty())
      return {instance_.kinds(), modest(rational(factor_in(text)))};
    const WrittenRuns runs = parse_runs(text, budget_);
    if (runs.size() != 1)
      throw InputError(
          R"(a start is like "5/4 x S" or "1/2 x counted"; a list of them means whichever comes first)");
    return {parts_.kind_of(runs[0].size), modest(rational(runs[0].amount))};
  }

  PhasedStrategy::Rule read_rule(std::string head) const {
    std::optional<std::string> mix = cut_at(head, ":");
    if (!mix) throw InputError(R"(a rule is like "2S to 3S-2: 2 x {L}, 1 x {S, S}")");
    PhasedStrategy::Rule rule{};
    for (const WrittenRun& run : parse_runs(cut_at(head, "without").value_or(""), budget_))
      rule.gone |= 1U << parts_.kind_of(run.size);
    rule.bins = parts_.read_range(head);
    for (auto& [share, packing, after] : parts_.read_mix(*mix, rule.bins.lo)) {
      if (!after.empty() && after != "counted")
        throw InputError("cannot read " + quote(after) + " after a packing");
      if ((sizes_in(packing) & rule.gone) != 0) throw InputError("the rule packs a size that it is without");
      rule.options.push_back({share, std::move(packing), !after.empty()});
    }
    return rule;
  }

  const Instance& instance_;
  const Budget& budget_;
  StrategyParts parts_;
  std::vector<std::string> warnings_;
  PhasedStrategy strategy_;
  std::vector<Rational> amounts_ = std::vector<Rational>(instance_.kinds());  // the file's items
};

Symbols without_m(Symbols symbols) {
  symbols.m.reset();
  return symbols;
}

}  // namespace

StrategyFile parse_strategy_file(const std::string& text, const Instance& instance, const Symbols& symbols,
                                 const Budget& budget) {
  return StrategyReader(instance, symbols, budget).read(text);
}

PhasedStrategy parse_strategy(const std::string& text, const Instance& instance, const Symbols& symbols,
                              std::vector<std::string>& warnings, const Budget& budget) {
  StrategyFile file = parse_strategy_file(text, instance, symbols, budget);
  std::ranges::copy(file.warnings, std::back_inserter(warnings));
  std::ranges::copy(doubts_about_thresholds(file.strategy, file.amounts, instance, symbols),
                    std::back_inserter(warnings));
  return std::move(file.strategy);
}

std::vector<std::string> doubts_about_thresholds(const PhasedStrategy& strategy,
                                                 const std::vector<Rational>& amounts,
                                                 const Instance& instance, const Symbols& symbols) {
  const Rational scale = item_count(instance.counts()) / rational(strategy.items_per_scale);
  if (std::ranges::equal(amounts, instance.counts(),
                         [&](const Rational& amount, Count count) { return amount * scale == count; }))
    return {};
  std::vector<std::string> starts;
  for (std::size_t phase = 0; phase < strategy.phases.size(); ++phase) {
    for (const PhasedStrategy::Threshold& threshold : strategy.phases[phase].from) {
      const Rational used = rational(threshold.amount) * scale;
      starts.push_back(
          fmt::format("phase {} begins at {}{}", phase + 1,
                      threshold_text({threshold.counter, short_ratio(used)}, instance, symbols),
                      used.get_den() == 1
                          ? ""
                          : fmt::format(", which rounds up to {}", strategy.count_for(threshold, instance))));
    }
  }
  if (starts.empty()) return {};
  return {
      fmt::format("it is written for other proportions than {}. Its thresholds scale with the number of "
                  "all items, so for these counts {}",
                  items_text(instance, instance.counts(), symbols), fmt::join(starts, "; "))};
}

std::string range_text(BinRange bins, const Symbols& symbols) {
  return size_text(bins.lo, symbols) + (bins.lo == bins.hi ? "" : " to " + size_text(bins.hi, symbols));
}

std::string mix_text(const PhasedStrategy::Rule& rule, const Instance& instance, const Symbols& symbols) {
  std::vector<std::string> parts;
  for (const auto& [share, packing, counted] : rule.options) {
    parts.push_back((rule.options.size() > 1 ? fmt::format("{} x ", share) : "") +
                    contents_text(instance, packing, symbols) + (counted ? " counted" : ""));
  }
  return fmt::format("{}", fmt::join(parts, ", "));
}

std::string sizes_text(SizeSet sizes, const Instance& instance, const Symbols& symbols) {
  std::vector<std::string> names;
  for (std::size_t kind = 0; kind < instance.kinds(); ++kind) {
    if ((sizes >> kind & 1U) != 0) names.push_back(size_text(instance.sizes()[kind], without_m(symbols)));
  }
  return fmt::format("{}", fmt::join(names, ", "));
}

std::string threshold_text(const PhasedStrategy::Threshold& threshold, const Instance& instance,
                           const Symbols& symbols) {
  return rational(threshold.amount).get_str() + " x " +
         (threshold.counter == instance.kinds() ? "counted"
                                                : sizes_text(1U << threshold.counter, instance, symbols));
}

std::string strategy_text(const PhasedStrategy& strategy, const Instance& instance, const Symbols& symbols,
                          const std::string& comment) {
  std::string text = fmt::format("# {}\nversion = 1\nitems = \"{}\"\nmax_bin = \"{}\"\n", comment,
                                 items_text(instance, instance.counts(), without_m(symbols)),
                                 size_text(instance.max_bin(), without_m(symbols)));
  if (instance.min_bin() > 1)
    text += fmt::format("min_bin = \"{}\"\n", size_text(instance.min_bin(), symbols));
  for (const PhasedStrategy::Phase& phase : strategy.phases) {
    text += "\n[[phase]]\n";
    std::vector<std::string> starts;
    for (const auto& threshold : phase.from)
      starts.push_back('"' + threshold_text(threshold, instance, symbols) + '"');
    if (!starts.empty())
      text += starts.size() == 1 ? "from = " + starts[0] + '\n'
                                 : fmt::format("from = [{}]\n", fmt::join(starts, ", "));
    text += "rules = [\n";
    for (const PhasedStrategy::Rule& rule : phase.rules) {
      text += fmt::format("  \"{}{}: {}\",\n", range_text(rule.bins, symbols),
                          rule.gone == 0 ? "" : " without " + sizes_text(rule.gone, instance, symbols),
                          mix_text(rule, instance, symbols));
    }
    text += "]\n";
  }
  return text;
}

}  // namespace gridbound::api
