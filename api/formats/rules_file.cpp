#include "api/formats/rules_file.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cctype>

#include "api/formats/conditions.hpp"
#include "api/formats/numbers.hpp"
#include "api/formats/strategy_file.hpp"
#include "api/formats/strategy_parts.hpp"

namespace gridbound::api {
namespace {

constexpr int kRulesVersion = 2;

class RulesReader {
 public:
  RulesReader(const Instance& instance, const Symbols& symbols, std::vector<std::string>& warnings,
              const Budget& budget)
      : instance_(instance),
        parts_(instance, symbols, budget),
        warnings_(warnings),
        program_{instance.kinds()} {}

  CounterProgram read(const std::string& text) {
    const toml::table table = parse_toml(text, kRulesVersion);
    for (const auto& [key, value] : table) {
      if (const std::string name = canonical_name(key.str()); name == "items" || name == "phase")
        throw InputError(
            line_of(value) +
            R"(: version 2 has sizes = "S, L" and [[rule]]; items and [[phase]] are of version 1)");
    }
    const Entries entries = entries_of(
        table, {"version", "sizes", "max_bin", "min_bin", "proportions", "counters", "states", "rule"});
    parts_.read_bounds(entries, text);
    read_sizes(required_entry(entries, "sizes", text));
    for_each_value(find_entry(entries, "proportions"),
                   [&](const std::string& typed) { read_proportions(typed); });
    program_.counters = read_names(find_entry(entries, "counters"), CounterProgram::kMaxCounters, true);
    states_ = read_names(find_entry(entries, "states"), CounterProgram::kMaxStates, false);
    program_.states = static_cast<CounterProgram::Index>(std::max<std::size_t>(states_.size(), 1));
    names_.emplace(instance_, parts_.symbols(), program_.counters);
    const toml::node* const rules = find_entry(entries, "rule");
    if (rules == nullptr) return std::move(program_);
    if (!rules->is_array_of_tables())
      throw InputError(line_of(*rules) + ": each rule starts with a line [[rule]]");
    for (const toml::node& node : *rules->as_array()) read_rule(node);
    return std::move(program_);
  }

 private:
  void read_sizes(const toml::node& node) {
    Configuration named(instance_.kinds());
    for_each_value(&node, [&](const std::string& typed) {
      for (const WrittenRun& run : parts_.read_items(typed, warnings_)) ++named[parts_.kind_of(run.size)];
    });
    if (std::ranges::max(named) > 1) throw InputError(line_of(node) + ": a size is named twice");
    if ((sizes_in(instance_.counts()) & ~sizes_in(named)) != 0)
      throw InputError(line_of(node) + ": the instance has sizes that the strategy lacks");
  }

  void read_proportions(const std::string& typed) {
    Configuration counts(instance_.kinds());
    for (const WrittenRun& run : parts_.read_items(typed, warnings_))
      counts[parts_.kind_of(run.size)] +=
          static_cast<Count>(whole_amount(run, kMaxItems - item_count(counts)));
    if (item_count(counts) == 0 || lowest_terms(counts) != lowest_terms(instance_.counts()))
      throw InputError("the strategy is only for counts in the proportions " +
                       items_text(instance_, counts, parts_.symbols()));
    program_.proportions = lowest_terms(counts);
  }

  static std::vector<std::string> read_names(const toml::node* node, std::size_t most, bool in_conditions) {
    std::vector<std::string> names;
    for_each_value(node, [&](const std::string& typed) {
      for (const std::string& name : parts_between_commas(typed)) {
        const bool plain =
            name.find_first_not_of("abcdefghijklmnopqrstuvwxyz_0123456789") == std::string::npos;
        const std::vector<std::string> taken{"left", "count", "packed", "and", "or", "x", "t"};
        if (in_conditions && (!plain || std::isdigit(name[0]) != 0 || std::ranges::count(taken, name) > 0))
          throw InputError(quote(name) + " cannot name a counter; use a word such as large_bins");
        if (std::ranges::count(names, name) > 0) throw InputError(quote(name) + " is named twice");
        if (names.size() == most) throw InputError(fmt::format("there are more than {}", most));
        names.push_back(name);
      }
    });
    return names;
  }

  CounterProgram::Index state_of(const std::string& typed) const {
    const std::string name(trimmed(typed));
    const auto found = std::ranges::find(states_, name);
    if (found != states_.end()) return static_cast<CounterProgram::Index>(found - states_.begin());
    throw InputError("unknown state " + quote(name) +
                     (states_.empty() ? "; list it in states = [...]" : suggestion(name, states_)));
  }

  CounterProgram::Change change_of(std::string name) const {
    const std::optional<std::string> value = cut_at(name, "=");
    if (!value) throw InputError(R"(a change is like "turns += 1", "turns -= 2" or "turns = 0")");
    name = trimmed(name);
    const int sign = name.ends_with('+') ? 1 : (name.ends_with('-') ? -1 : 0);
    name.resize(name.size() - std::abs(sign));
    const std::string_view amount = trimmed(*value);
    const std::int64_t size =
        parse_integer(amount.substr(amount.starts_with('-') ? 1 : 0), 0, CounterProgram::kMaxAmount);
    return {names_->counter_of(trimmed(name)),
            size * (amount.starts_with('-') ? -1 : 1) * (sign == 0 ? 1 : sign), sign == 0};
  }

  static void add_change(CounterProgram::Option& option, const CounterProgram::Change& change) {
    if (std::ranges::count(option.changes, change.counter, &CounterProgram::Change::counter) > 0)
      throw InputError("a counter is changed twice");
    option.changes.push_back(change);
  }

  void read_rule(const toml::node& node) {
    const Entries keys = entries_of(*node.as_table(), {"state", "bins", "when", "pack", "then", "next"});
    const auto single = [&](const char* key, const auto& read) {
      const toml::node* const value = find_entry(keys, key);
      if (value != nullptr) blaming(line_of(*value), [&] { read(lower_case(scalar_text(*value))); });
      return value != nullptr;
    };
    CounterProgram::Rule rule{
        0, {std::max(instance_.sizes().front(), instance_.min_bin()), instance_.max_bin()}, {}, {}};
    if (!single("state", [&](const std::string& typed) { rule.state = state_of(typed); }) &&
        program_.states > 1)
      throw InputError(line_of(node) + ": with states, each rule names its state");
    single("bins", [&](const std::string& typed) { rule.bins = parts_.read_range(typed); });
    for_each_value(find_entry(keys, "when"), [&](const std::string& typed) {
      std::ranges::copy(names_->parse(typed), std::back_inserter(rule.when));
    });
    single("pack", [&](const std::string& typed) {
      for (const auto& [share, packing, after] : parts_.read_mix(typed, rule.bins.lo)) {
        CounterProgram::Option& option =
            rule.options.emplace_back(CounterProgram::Option{packing, {}, 0, share});
        if (!after.empty()) add_change(option, {names_->counter_of(after), 1});
      }
      if (rule.options.size() > 1 && program_.states > 1)
        throw InputError("a mix cannot go with states; let a counter say whose turn it is");
    });
    if (rule.options.empty()) rule.options.push_back({Packing(instance_.kinds())});
    for (CounterProgram::Option& option : rule.options) {
      option.next = rule.state;
      single("next", [&](const std::string& typed) { option.next = state_of(typed); });
      for_each_value(find_entry(keys, "then"), [&](const std::string& typed) {
        for (const std::string& change : parts_between_commas(typed)) add_change(option, change_of(change));
      });
    }
    program_.rules.push_back(std::move(rule));
  }

  const Instance& instance_;
  StrategyParts parts_;
  std::vector<std::string>& warnings_;
  CounterProgram program_;
  std::vector<std::string> states_;
  std::optional<VariableNames> names_;
};

std::string state_name(CounterProgram::Index state) {
  return fmt::format("q{}", state);
}

}  // namespace

bool lists_rules(const std::string& text) {
  const toml::table table = parse_toml(text, kRulesVersion);
  for (const auto& [key, value] : table) {
    if (version_of(table) == 1 && canonical_name(key.str()) == "rule")
      throw InputError(line_of(value) + ": a file with [[rule]] starts with version = 2");
  }
  return version_of(table) == kRulesVersion;
}

CounterProgram parse_rules(const std::string& text, const Instance& instance, const Symbols& symbols,
                           std::vector<std::string>& warnings, const Budget& budget) {
  return RulesReader(instance, symbols, warnings, budget).read(text);
}

// What all options do goes under `then`. One more counter may stand after each packing.
RuleWords words_of(const CounterProgram::Rule& rule, const CounterProgram& program, const Instance& instance,
                   const Symbols& symbols) {
  const VariableNames names(instance, symbols, program.counters);
  std::vector<std::string> conditions;
  for (const Condition& condition : rule.when) conditions.push_back(names.text(condition));
  std::vector<std::string> packings;
  std::vector<std::string> changes;
  for (const CounterProgram::Option& option : rule.options) {
    std::string& text =
        packings.emplace_back((rule.options.size() > 1 ? fmt::format("{} x ", option.share) : "") +
                              contents_text(instance, option.packing, symbols));
    for (const CounterProgram::Change& change : option.changes) {
      const std::string& name = program.counters[change.counter];
      if (!std::ranges::all_of(rule.options, [&](const auto& other) {
            return std::ranges::count(other.changes, change) > 0;
          })) {
        if (change.sets || change.amount != 1 || !text.ends_with('}'))
          throw InputError("a strategy file cannot say what this policy's mix does to its counters");
        text += ' ' + name;
      } else if (&option == &rule.options.front()) {
        changes.push_back(change.sets ? fmt::format("{} = {}", name, change.amount)
                                      : fmt::format("{} {}= {}", name, change.amount < 0 ? '-' : '+',
                                                    std::abs(change.amount)));
      }
    }
  }
  const CounterProgram::Option& first = rule.options.front();
  return {program.states > 1 ? state_name(rule.state) : "",
          range_text(rule.bins, symbols),
          fmt::format("{}", fmt::join(conditions, " and ")),
          rule.options.size() == 1 && item_count(first.packing) == 0
              ? ""
              : fmt::format("{}", fmt::join(packings, ", ")),
          fmt::format("{}", fmt::join(changes, ", ")),
          first.next == rule.state ? "" : state_name(first.next)};
}

std::string rules_text(const CounterProgram& program, const Instance& instance, const Symbols& symbols,
                       const std::string& comment) {
  std::string text = fmt::format("# {}\nversion = {}\n", comment, kRulesVersion);
  const auto add = [&](const char* key, const std::string& value) {
    if (!value.empty()) text += fmt::format("{} = \"{}\"\n", key, value);
  };
  Symbols plain = symbols;
  plain.m.reset();
  add("sizes", sizes_text(~0U, instance, plain));
  add("max_bin", size_text(instance.max_bin(), plain));
  if (instance.min_bin() > 1) add("min_bin", size_text(instance.min_bin(), symbols));
  if (program.proportions) add("proportions", items_text(instance, *program.proportions, plain));
  if (!program.counters.empty())
    text += fmt::format("counters = [\"{}\"]\n", fmt::join(program.counters, "\", \""));
  std::vector<std::string> states;
  for (CounterProgram::Index state = 0; state < program.states; ++state) states.push_back(state_name(state));
  if (program.states > 1) text += fmt::format("states = [\"{}\"]\n", fmt::join(states, "\", \""));
  for (const CounterProgram::Rule& rule : program.rules) {
    const RuleWords words = words_of(rule, program, instance, symbols);
    text += "\n[[rule]]\n";
    add("state", words.state);
    add("bins", words.bins);
    add("when", words.when);
    add("pack", words.pack);
    add("then", words.then);
    add("next", words.next);
  }
  return text;
}

}  // namespace gridbound::api
