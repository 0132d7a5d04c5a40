#include "api/views/weighting.hpp"

#include <fmt/format.h>

#include "api/formats/conditions.hpp"
#include "api/formats/rules_file.hpp"
#include "api/formats/strategy_file.hpp"
#include "api/views/cases.hpp"

namespace gridbound::api {

std::string proportions_text(const Problem& problem, bool any_proportion) {
  Symbols symbols = problem.symbols;
  symbols.m.reset();
  const Instance& instance = problem.instance;
  std::string text = any_proportion
                         ? "sizes " + sizes_text(~0U, instance, symbols) + " in any proportion"
                         : "items " + items_text(instance, instance.counts(), symbols) + " per unit of scale";
  text += "; M = " + size_text(instance.max_bin(), symbols);
  if (instance.min_bin() > 1) text += "; bins from " + size_text(instance.min_bin(), symbols);
  if (symbols.limit) return text + (symbols.units.epsilon ? "; as ε shrinks" : "; as S grows");
  if (symbols.units.per_one > 1) return text + "; bins in steps of " + symbols.number(1);
  return text + (symbols.shown ? fmt::format("; S={}", symbols.s) : "");
}

std::string premise_text(const Problem& problem, const std::string& items) {
  Symbols symbols = problem.symbols;
  symbols.m.reset();
  const Instance& instance = problem.instance;
  std::string text =
      fmt::format("Let there be {}, and let bins have sizes {}up to M = {}",
                  items.empty() ? "any whole multiple of the items " +
                                      items_text(instance, lowest_terms(instance.counts()), symbols)
                                : items,
                  instance.min_bin() > 1 ? "from " + size_text(instance.min_bin(), symbols) + ' ' : "",
                  size_text(instance.max_bin(), symbols));
  if (symbols.limit)
    return text + (symbols.units.epsilon
                       ? ". Take the limit as ε shrinks, in which costs have no term in ε."
                       : ". Take the limit as S grows, in which a bin of size k·S+b costs k·S.");
  if (symbols.units.per_one > 1) return text + ", in steps of " + symbols.number(1) + '.';
  return text +
         (symbols.shown ? fmt::format(", with S = {} and L = {}.", symbols.s, 2 * symbols.s - 1) : ".");
}

Rational RatioWords::cost(const Rational& in_yardstick) const {
  return in_yardstick / (problem.symbols.units.per_one * problem.symbols.units.per_s);
}

std::string RatioWords::additive() const {
  return cost(proof.additive).get_str() +
         (problem.symbols.limit && !problem.symbols.units.epsilon ? " S" : "");
}

std::string RatioWords::packing_text(const Packing& packing) const {
  return item_count(packing) == 0 ? "-" : contents_text(problem.instance, packing, problem.symbols);
}

std::string RatioWords::load_text(Machine::Index load) const {
  return load == Cycle<Rational>::kSkips ? "-" : packing_text(machine.loads.packings[load]);
}

Document RatioWords::rules() const {
  constexpr std::size_t kMostRules = 60;
  constexpr std::int64_t kMostShown = 12;  // items of one size, as a set
  const CounterProgram& program = *machine.program;
  if (program.rules.empty()) return "The policy packs every bin largest first.\n";
  if (program.rules.size() > kMostRules)
    return fmt::format("The policy has {} rules, which the JSON lists.\n", program.rules.size());
  const VariableNames names(problem.instance, problem.symbols, program.counters);
  std::vector<Condition> tests;
  Table table{{"rule", "state", "bins", "if it has", "and", "it packs", "then", "next state"}};
  for (const CounterProgram::Rule& rule : program.rules) {
    Configuration least(program.kinds);
    std::vector<std::string> others;
    for (const Condition& condition : rule.when) {
      const std::size_t kind = condition.factors.empty() ? program.kinds : condition.factors.begin()->first;
      if (kind < program.kinds && condition.constant >= -kMostShown && condition.constant < 0 &&
          condition == Condition::at_least(kind, -condition.constant)) {
        least[kind] = std::max(least[kind], static_cast<Count>(-condition.constant));
      } else if (condition.factors.size() <= 1) {
        others.push_back(names.text(condition));
      } else {
        const auto is_it = [&](const Condition& test) {
          return test == condition || test == condition.negated();
        };
        const std::size_t at = std::ranges::find_if(tests, is_it) - tests.begin();
        if (at == tests.size()) tests.push_back(condition);
        others.push_back(fmt::format("{}C{}", tests[at] == condition ? "" : "not ", at + 1));
      }
    }
    std::ranges::stable_partition(others, [](const std::string& each) { return !each.starts_with("not "); });
    const RuleWords words = words_of(rule, program, problem.instance, problem.symbols);
    table.push_back({std::to_string(table.size()), words.state, words.bins,
                     item_count(least) == 0 ? "" : packing_text(least),
                     fmt::format("{}", fmt::join(others, ", ")),
                     words.pack.empty() ? "largest first" : words.pack, words.then, words.next});
  }
  std::string legend;
  for (std::size_t at = 0; at < tests.size(); ++at)
    legend += fmt::format("  C{}: {}\n", at + 1, names.text(tests[at]));
  for (auto column = std::ssize(table[0]); column-- > 0;) {
    if (std::any_of(table.begin() + 1, table.end(), [&](const auto& row) { return !row[column].empty(); }))
      continue;
    for (auto& row : table) row.erase(row.begin() + column);
  }
  return "The rules. The first that applies packs the bin, which is then topped up largest first; "
         "without\none, the bin is packed largest first." +
         std::string(program.counters.empty() ? "" : " Counters start at 0.") + '\n' + Document(table) +
         legend;
}

Json RatioWords::rules_json() const {
  Json all = Json::array();
  for (const CounterProgram::Rule& rule : machine.program->rules) {
    const RuleWords words = words_of(rule, *machine.program, problem.instance, problem.symbols);
    Json& entries = all.emplace_back(Json::object());
    for (const auto& [key, value] :
         {std::pair("state", words.state), std::pair("bins", words.bins), std::pair("when", words.when),
          std::pair("pack", words.pack), std::pair("then", words.then), std::pair("next", words.next)}) {
      if (!value.empty()) entries[key] = value;
    }
  }
  return all;
}

Table RatioWords::family_table() const {
  Table table{{"amount", "bin", "the policy packs", "OPT packs"}};
  for (const Leg& leg : proof.family.value().legs) {
    for (std::size_t at = 0; at < leg.bins.size(); ++at) {
      const auto& [bin, amount] = leg.bins[at];
      table.push_back(
          {amount.get_str() + (at + 1 == leg.bins.size() ? "" : (at == 0 ? " in turn with" : " and")),
           size_text(bin.size, problem.symbols), packing_text(machine.moves[bin.move].packing),
           load_text(bin.load)});
    }
  }
  return table;
}

Json RatioWords::family_json() const {
  Json legs = Json::array();
  if (!proof.family) return legs;
  for (const Leg& leg : proof.family->legs) {
    Json bins = Json::array();
    for (const auto& [bin, amount] : leg.bins) {
      bins.push_back({{"amount", fraction_text(amount)},
                      {"size", problem.symbols.limit ? Json(size_text(bin.size, problem.symbols))
                                                     : number_json(bin.size, problem.symbols)},
                      {"alg", machine.moves[bin.move].packing},
                      {"opt", bin.load == Cycle<Rational>::kSkips ? Packing(machine.kinds())
                                                                  : machine.loads.packings[bin.load]}});
    }
    legs.push_back({{"bins", bins}});
  }
  return legs;
}

Document RatioWords::both_ends() const {
  Document text;
  if (proof.family)
    text += "\nLower bound: these bins per unit of scale, in this order.\n" + Document(family_table());
  return proof.finished() ? text + "\n" + cases_text(*this) : text;
}

Json RatioWords::weights_json() const {
  const auto listed = [&](const std::vector<Rational>& weights) {
    Json list = Json::array();
    for (const Rational& weight : weights) list.push_back(fraction_text(cost(weight)));
    return list;
  };
  Json all = Json::array();
  for (const Weights<Rational>& weights : proof.prices)
    all.push_back({{"alg", listed(weights.alg)},
                   {"opt", listed(weights.opt)},
                   {"thresholds", listed(weights.thresholds)}});
  return all;
}

}  // namespace gridbound::api
