#include "api/views/weighting.hpp"

#include <fmt/format.h>

#include <map>
#include <set>

#include "api/formats/strategy_file.hpp"
#include "engine/ratio/multiples.hpp"
#include "engine/ratio/pricing.hpp"

namespace gridbound::api {
namespace {

constexpr std::size_t kMostCases = 12;
constexpr std::size_t kMostInequalities = 40;

SizeSet sizes_left(const Machine& machine, Machine::Step step) {
  if (machine.strategy) return step.region;
  return sizes_in(machine.automaton->nodes[machine.phases[0][step.region].nodes.front()].left);
}

// Steps that no run from the first can pass are left out, and so is the empty one before an automaton's
// starts.
std::vector<Machine::Index> real_steps(const Machine& machine) {
  std::vector<Machine::Index> steps;
  for (Machine::Index id = 0; id < machine.steps(); ++id) {
    const Machine::Index region = machine.step(id).region;
    if (machine.strategy ? (region & ~machine.first_region) == 0 : region != machine.first_region)
      steps.push_back(id);
  }
  return steps;
}

std::string load_text(const RatioWords& words, const Packing& packing) {
  return item_count(packing) == 0 ? "-"
                                  : contents_text(words.problem.instance, packing, words.problem.symbols);
}

std::string load_text(const RatioWords& words, Machine::Index load) {
  return load == Lap<Rational>::kSkips ? "-" : load_text(words, words.machine.loads[load]);
}

std::string exceptions_text(const RatioWords& words, Pricer<Rational>& pricer) {
  const Machine& machine = words.machine;
  const auto& [instance, symbols] = words.problem;
  std::map<std::pair<Machine::Index, SizeSet>, std::set<Machine::Index>> uncovered;
  for (const Machine::Index id : real_steps(machine)) {
    if (!pricer.covers(id))
      uncovered[{machine.step(id).phase, sizes_left(machine, machine.step(id))}].insert(
          machine.step(id).level);
  }
  if (uncovered.empty()) return "They hold throughout every run.\n";
  std::string text = "They hold throughout a run, unless at some time\n";
  for (const auto& [where, levels] : uncovered) {
    std::vector<std::string> names;
    for (const Machine::Index level : levels)
      names.push_back(level == machine.kinds() ? "none" : sizes_text(1U << level, instance, symbols));
    text += fmt::format("  {}the policy has {} left, and OPT's smallest item is {}\n",
                        machine.phases.size() > 1 ? fmt::format("in phase {}, ", where.first + 1) : "",
                        where.second == 0 ? "nothing" : sizes_text(where.second, instance, symbols),
                        fmt::join(names, " or "));
  }
  return text;
}

// For each of the policy's moves, the bin and the packing of OPT that leave the most slack.
std::string inequalities_text(const RatioWords& words, Pricer<Rational>& pricer, const Rational& unit) {
  const Machine& machine = words.machine;
  std::map<std::tuple<Machine::Index, Size, Packing, Machine::Index>, Machine::Index> rows;
  for (const Machine::Index id : real_steps(machine)) {
    if (!pricer.covers(id)) continue;
    const auto add = [&](Machine::Index move) {
      const auto bin = pricer.worst(machine.step(id), move).first;
      if (bin.load != Lap<Rational>::kSkips || item_count(machine.moves[move].packing) > 0)
        rows[{machine.step(id).phase, bin.size, machine.moves[move].packing, bin.load}] = move;
    };
    for (const auto& arc : machine.region(id).arcs) add(arc.move);
    for (const auto& mix : machine.region(id).mixes) {
      for (const auto& option : mix) std::ranges::for_each(option.moves, add);
    }
    if (rows.size() > kMostInequalities) return "";
  }
  Table table{{"phase", "bin", "policy", "OPT", "ALG − R·OPT", "", "u·x − v·y"}};
  for (const auto& [key, move] : rows) {
    const auto& [phase, size, packing, load] = key;
    const bool skips = load == Lap<Rational>::kSkips;
    const Rational cost = words.cost(machine.yardstick.cost(size));
    const Rational left =
        (item_count(packing) > 0 ? cost : 0) - (skips ? 0 : Rational(cost * words.proof.upper));
    Rational right = pricer.charge(phase, move);
    for (std::size_t kind = 0; !skips && kind < machine.kinds(); ++kind)
      right -= pricer.prices().opt[kind] * machine.loads[load][kind];
    right = words.cost(right * unit);
    table.push_back({std::to_string(phase + 1), size_text(size, words.problem.symbols),
                     load_text(words, packing), load_text(words, load), left.get_str(),
                     left == right ? "=" : (left < right ? "<" : ">"),
                     right.get_str() + (left > right ? ", made up in its lap" : "")});
  }
  for (auto& row : table) row.erase(row.begin(), row.begin() + (machine.phases.size() == 1 ? 1 : 0));
  return table_text(table);
}

}  // namespace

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

Rational RatioWords::cost(const Rational& in_yardstick) const {
  return in_yardstick / (problem.symbols.units.per_one * problem.symbols.units.per_s);
}

std::string RatioWords::additive() const {
  return cost(proof.additive).get_str() +
         (problem.symbols.limit && !problem.symbols.units.epsilon ? " S" : "");
}

Table RatioWords::family_table() const {
  Table table{{"amount", "bin", "the policy packs", "OPT packs"}};
  for (const auto& [lap, amount] : proof.family.value().laps) {
    for (const auto& bin : lap.bins) {
      table.push_back(
          {Rational(amount * machine.tuning.shares[bin.share]).get_str() +
               (lap.bins.size() > 1
                    ? (&bin == &lap.bins.front() ? " in turn with" : (&bin == &lap.bins.back() ? "" : " and"))
                    : ""),
           size_text(bin.size, problem.symbols), load_text(*this, machine.moves[bin.move].packing),
           load_text(*this, bin.load)});
    }
  }
  return table;
}

Json RatioWords::family_json() const {
  Json laps = Json::array();
  if (!proof.family) return laps;
  for (const auto& [lap, amount] : proof.family->laps) {
    Json bins = Json::array();
    for (const auto& bin : lap.bins) {
      bins.push_back(
          {{"amount", fraction_text(amount * machine.tuning.shares[bin.share])},
           {"size", problem.symbols.limit ? Json(size_text(bin.size, problem.symbols))
                                          : number_json(bin.size, problem.symbols)},
           {"alg", machine.moves[bin.move].packing},
           {"opt", bin.load == Lap<Rational>::kSkips ? Packing(machine.kinds()) : machine.loads[bin.load]}});
    }
    laps.push_back({{"bins", bins}});
  }
  return laps;
}

std::string RatioWords::weighting() const {
  const auto& [instance, symbols] = problem;
  const Rational unit = machine.yardstick.cost(instance.max_bin());
  std::string text = fmt::format(
      "Above: ALG ≤ R·OPT + {} on {}, with R = {}.\nItems have prices u for the policy and v for "
      "OPT, with u ≤ v in total.\n"
      "If the policy packs x in a bin and OPT packs y, then ALG − R·OPT ≤ u·x − v·y, summed over each "
      "lap:\na cycle of "
      "the policy's memory, or a mix in its shares.{}\n",
      additive(),
      machine.any_proportion
          ? "any counts"
          : "every whole multiple of " + items_text(instance, lowest_terms(instance.counts()), symbols),
      fraction_text(proof.upper),
      proof.prices.size() > 1 ? " Every run falls under one of these cases." : "");
  for (std::size_t index = 0; index < std::min(proof.prices.size(), kMostCases); ++index) {
    Prices<Rational> prices = proof.prices[index];
    Table table{{"size"}, {"u"}, {"v"}};
    for (std::size_t kind = 0; kind < machine.kinds(); ++kind) {
      table[0].push_back(sizes_text(1U << kind, instance, symbols));
      table[1].push_back(cost(prices.alg[kind]).get_str());
      table[2].push_back(cost(prices.opt[kind]).get_str());
    }
    text += fmt::format("\nPrices {}\n{}", index + 1, table_text(table));
    for (std::size_t at = 0; at < machine.thresholds.size(); ++at) {
      if (prices.thresholds[at] == 0) continue;
      const auto [phase, counter] = machine.thresholds[at];
      text += fmt::format(
          "Before phase {}, each {} adds {} to u·x{}.\n", phase + 1,
          counter == machine.kinds() ? "counted bin" : "item " + sizes_text(1U << counter, instance, symbols),
          cost(prices.thresholds[at]).get_str(),
          prices.thresholds[at] < 0 ? "; this case is for runs in which that count starts the phase" : "");
    }
    for (auto* list : {&prices.alg, &prices.opt, &prices.thresholds}) {
      for (Rational& price : *list) price /= unit;
    }
    if (machine.steps() > 400) continue;
    Pricer<Rational> pricer(machine, machine.tuning, prices);
    text += exceptions_text(*this, pricer) +
            (proof.prices.size() <= 4 ? inequalities_text(*this, pricer, unit) : "");
  }
  if (proof.prices.size() > kMostCases)
    text += fmt::format("\nThe JSON and the certificate have all {} sets of prices.\n", proof.prices.size());
  return text;
}

Json RatioWords::prices_json() const {
  const auto listed = [&](const std::vector<Rational>& prices) {
    Json list = Json::array();
    for (const Rational& price : prices) list.push_back(fraction_text(cost(price)));
    return list;
  };
  Json all = Json::array();
  for (const Prices<Rational>& prices : proof.prices)
    all.push_back({{"alg", listed(prices.alg)},
                   {"opt", listed(prices.opt)},
                   {"thresholds", listed(prices.thresholds)}});
  return all;
}

}  // namespace gridbound::api
