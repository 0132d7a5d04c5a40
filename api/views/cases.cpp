#include "api/views/cases.hpp"

#include <fmt/format.h>

#include <map>
#include <ranges>
#include <set>

#include "api/formats/conditions.hpp"
#include "api/formats/strategy_file.hpp"
#include "engine/ratio/invariant.hpp"

namespace gridbound::api {
namespace {

constexpr std::size_t kMostCases = 8;
constexpr std::size_t kMostStages = 8;  // of a case
constexpr std::size_t kMostRows = 60;

// Steps of a case in which the gauges have the same weights.
struct Stage {
  Machine::Index argument;
  Machine::Index weights;
  std::vector<Rational> of_gauges;  // below all cuts
  bool has_kinks;
  std::vector<Machine::Index> steps = {};
};

class CaseWriter {
 public:
  explicit CaseWriter(const RatioWords& words)
      : words_(words),
        machine_(words.machine),
        invariant_(*words.proof.invariant),
        symbols_(words.problem.symbols),
        names_(machine_.instance, symbols_, machine_.program->counters),
        unit_(machine_.yardstick.cost(machine_.instance.max_bin())) {
    for (const Weights<Rational>& weights : invariant_.weights)
      pricers_.emplace_back(machine_, machine_.tuning, weights);
  }

  Document text() {
    std::map<Machine::Index, std::vector<Stage>> by_argument;
    for (const Invariant::Use& use : invariant_.uses) add_to(by_argument[use.argument], use);
    std::vector<std::vector<Stage>> cases;
    for (auto& [argument, stages] : by_argument) {
      if (!stages.empty()) cases.push_back(std::move(stages));
    }
    // First come those that a run can leave earliest.
    std::ranges::stable_sort(cases, {},
                             [](const std::vector<Stage>& stages) { return stages.back().steps.back(); });
    Document text = opening(cases.size());
    for (std::size_t at = 0; at < std::min(cases.size(), kMostCases); ++at)
      text += case_text(at + 1, cases[at]);
    if (cases.size() > kMostCases) text += fmt::format("\nThe certificate has all {} cases.\n", cases.size());
    return text;
  }

 private:
  Rational in_costs(const Rational& in_m) const { return words_.cost(in_m * unit_); }

  // Whether some bin that either side uses can repeat in the step.
  bool can_last(Machine::Index step) const {
    const Machine::Component& component = machine_.region(step);
    const bool policy_goes_on =
        std::ranges::any_of(std::views::iota(std::size_t{0}, machine_.kinds()),
                            [&](std::size_t kind) { return has_many(component, kind); });
    return (policy_goes_on || machine_.step(step).level < machine_.kinds()) &&
           !(component.arcs.empty() && component.mixes.empty());
  }

  bool has_many(const Machine::Component& component, std::size_t kind) const {
    return has_gauge(component.left, kind) &&
           !has_gauge(component.signs.at_most, machine_.chart.gauges.first_size + kind);
  }

  std::string left_text(const Machine::Component& component) const {
    std::vector<std::string> sizes;
    for (std::size_t kind = 0; kind < machine_.kinds(); ++kind) {
      if (has_gauge(component.left, kind))
        sizes.push_back((has_many(component, kind) ? "" : "a few ") +
                        sizes_text(1U << kind, machine_.instance, symbols_));
    }
    return sizes.empty() ? "nothing" : fmt::format("{}", fmt::join(sizes, ", "));
  }

  // What all items, and the sums' starting values, come to.
  std::string balance_text(const Weights<Rational>& start) const {
    std::string text;
    for (std::size_t supply = 0; supply < machine_.supplies().size(); ++supply) {
      const Configuration& items = machine_.supplies()[supply];
      Rational credit;
      Rational charge;
      Rational of_sums;
      for (std::size_t kind = 0; kind < items.size(); ++kind) {
        credit += start.alg[kind] * items[kind];
        charge += start.opt[kind] * items[kind];
      }
      for (std::size_t at = 0; at < machine_.weighted_gauges; ++at) {
        const Gauge& gauge = machine_.gauges()[at];
        if (has_gauge(machine_.region(0).weighted, at))
          of_sums -= start.thresholds[at] * rational_of(gauge.per_supply[supply]) / rational_of(gauge.unit);
      }
      if (machine_.any_proportion && of_sums == 0) continue;  // u ≤ v is plain to see
      text += fmt::format(
          "For each {}, the credits come to at most {}{}, and the charges to {}.\n",
          machine_.any_proportion ? "item of size " + sizes_text(sizes_in(items), machine_.instance, symbols_)
                                  : "t",
          in_costs(credit).get_str(),
          of_sums == 0
              ? ""
              : fmt::format(" {} {} for the sums", of_sums < 0 ? "−" : "+", in_costs(abs(of_sums)).get_str()),
          in_costs(charge).get_str());
    }
    return text;
  }

  void add_to(std::vector<Stage>& stages, const Invariant::Use& use) {
    const Machine::Component& component = machine_.region(use.step);
    if (use.step == 0) starts_[use.argument] = use.weights;
    if (!can_last(use.step)) return;
    Stage stage{use.argument, use.weights, {}, false};
    for (Machine::Index gauge = 0; gauge < machine_.weighted_gauges; ++gauge) {
      const auto zones = static_cast<Machine::Index>(machine_.gauges()[gauge].cuts.size());
      stage.of_gauges.push_back(pricers_[use.weights].gauge_weight(component, gauge, 0));
      stage.has_kinks = stage.has_kinks ||
                        pricers_[use.weights].gauge_weight(component, gauge, zones) != stage.of_gauges.back();
    }
    auto found = std::ranges::find_if(stages, [&](const Stage& other) {
      return other.of_gauges == stage.of_gauges && other.has_kinks == stage.has_kinks &&
             (!stage.has_kinks || other.weights == stage.weights);
    });
    if (found == stages.end()) found = stages.insert(found, std::move(stage));
    found->steps.push_back(use.step);
  }

  std::string opening(std::size_t cases) const {
    const Instance& instance = machine_.instance;
    const std::string instances =
        machine_.any_proportion
            ? "any counts"
            : "every whole multiple t of " + items_text(instance, lowest_terms(instance.counts()), symbols_);
    std::string text = fmt::format("Upper bound: ALG ≤ R·OPT + {} on {}, with R = {}.\n", words_.additive(),
                                   instances, fraction_text(words_.proof.upper));
    text +=
        "The policy is credited a weight u for each item that it packs, and OPT is charged a weight v.\n"
        "The tables show, for each answer of the policy and the worst bin and packing of OPT for it, that\n"
        "the bin's part of ALG − R·OPT is at most that credit less that charge. Over a whole run the\n"
        "charges are at least the credits. The additive constant pays for the bins that are left out: those\n"
        "that lead from one situation to the next, and those that take a size of which only a few are "
        "left.\n";
    if (cases > 1) text += "But for such bins, every run keeps to the situations of one case.\n";
    if (machine_.chart.gauges.first_size == 0) return text;
    text +=
        "\nWhat a bin adds to a sum that the rules compare may be credited too. That weight falls only "
        "where\n"
        "the sum is at most a constant, and rises only where it is at least one. The sums are:\n";
    for (std::size_t at = 0; at < machine_.chart.gauges.first_size; ++at)
      text += fmt::format("  {} = {}\n", gauge_text(at), sum_text(at));
    return text;
  }

  std::string gauge_text(std::size_t gauge) const {
    if (gauge >= machine_.chart.gauges.first_size) return sum_text(gauge);
    return machine_.chart.gauges.first_size == 1 ? "g" : fmt::format("g{}", gauge + 1);
  }

  std::string sum_text(std::size_t gauge) const {
    std::map<std::size_t, Rational> factors;
    for (const auto& [variable, factor] : machine_.gauges()[gauge].factors)
      factors[variable] = rational_of(factor);
    return names_.sum_text(factors, 0, !machine_.any_proportion);
  }

  std::string signs_text(const Machine::Component& component) const {
    std::vector<std::string> parts;
    for (std::size_t at = 0; component.left != 0 && at < machine_.chart.gauges.first_size; ++at) {
      const Gauge& gauge = machine_.gauges()[at];
      const Span span = machine_.chart.nodes[component.node].known.spans[at];
      const bool at_least = has_gauge(component.signs.at_least, at);
      const bool at_most = has_gauge(component.signs.at_most, at);
      if ((component.kind == Machine::Component::Kind::kSlide && at == component.slider) ||
          (at_least && at_most)) {
        parts.push_back(fmt::format("{} {} {}", gauge_text(at),
                                    at_least && at_most ? "stays near" : "keeps crossing",
                                    gauge.cuts.front()));
      } else if (at_least || at_most) {
        parts.push_back(
            fmt::format("{} {} {}", gauge_text(at), at_least ? "≥" : "<", at_least ? span.lo : span.hi + 1));
      }
    }
    return fmt::format("{}", fmt::join(parts, "; "));
  }

  Document situations_text(const Stage& stage) const {
    std::vector<std::pair<std::array<std::string, 2>, std::set<Machine::Index>>> rows;
    for (const Machine::Index step : stage.steps) {
      const Machine::Component& component = machine_.region(step);
      const std::array key{left_text(component), signs_text(component)};
      auto row = std::ranges::find(rows, key, [](const auto& each) { return each.first; });
      if (row == rows.end()) row = rows.insert(row, {key, {}});
      row->second.insert(machine_.step(step).level);
    }
    Table table{{"the policy has", "OPT's smallest", "and"}};
    for (const auto& [key, levels] : rows) {
      std::vector<std::string> sizes;
      for (const Machine::Index level : levels)
        sizes.push_back(level == machine_.kinds() ? "none"
                                                  : sizes_text(1U << level, machine_.instance, symbols_));
      table.push_back({key[0], fmt::format("{}", fmt::join(sizes, " or ")), key[1]});
    }
    if (std::ranges::all_of(rows, [](const auto& row) { return row.first[1].empty(); })) {
      for (auto& row : table) row.pop_back();
    }
    if (rows.size() > kMostRows)
      return fmt::format("The certificate lists its {} situations.\n", rows.size());
    return table;
  }

  std::string gauge_weights_text(const Stage& stage) const {
    std::string text;
    for (Machine::Index at = 0; at < machine_.weighted_gauges; ++at) {
      const Gauge& gauge = machine_.gauges()[at];
      const auto per_one = [&](const Rational& weight) {
        return in_costs(weight / rational_of(gauge.unit)).get_str();
      };
      if (stage.of_gauges[at] != 0)
        text += fmt::format("Each 1 that a bin adds to {} is credited {}.\n", gauge_text(at),
                            per_one(stage.of_gauges[at]));
      for (std::size_t cut = 0; stage.has_kinks && cut < gauge.cuts.size(); ++cut) {
        if (const Rational& kink = invariant_.weights[stage.weights].kinks[machine_.first_cut[at] + cut];
            kink != 0) {
          text += fmt::format(
              "From {} up, each 1 added to {} is credited {} more; such bins add at most 0 in all.\n",
              gauge.cuts[cut], gauge_text(at), per_one(kink));
        }
      }
    }
    return text;
  }

  Document inequalities_text(const Stage& stage) {
    struct Row {
      Cycle<Rational>::Bin bin;
      Rational slack;
    };
    std::map<std::tuple<Size, Machine::Index, Machine::Index, Packing, Machine::Index>, Row> rows;
    for (const Machine::Index step : stage.steps) {
      const auto add = [&](Machine::Index index) {
        const Machine::Move& move = machine_.moves[index];
        auto [bin, slack] = pricers_[stage.weights].worst(machine_.step(step), index);
        if (bin.load == Cycle<Rational>::kSkips && item_count(move.packing) == 0) return;
        const auto [entry, fresh] = rows.try_emplace(
            {bin.size, move.rule, move.option, move.packing, stage.has_kinks ? move.zone : 0},
            Row{bin, slack});
        if (slack > entry->second.slack) entry->second = {bin, slack};
      };
      for (const auto& arc : machine_.region(step).arcs) add(arc.move);
      for (const auto& mix : machine_.region(step).mixes) {
        for (const auto& option : mix) std::ranges::for_each(option.moves, add);
      }
      if (rows.size() > kMostRows) return "The certificate has its inequalities.\n";
    }
    Table table{{"bin", "rule", "policy", "OPT", "ALG − R·OPT", "", "credit − charge"}};
    for (const auto& [key, row] : rows) {
      const Machine::Move& move = machine_.moves[row.bin.move];
      const Rational cost = words_.cost(machine_.yardstick.cost(row.bin.size));
      const Rational part =
          (item_count(move.packing) > 0 ? cost : 0) -
          (row.bin.load == Cycle<Rational>::kSkips ? 0 : Rational(cost * words_.proof.upper));
      const bool is_mix =
          move.rule != Machine::kNone && machine_.program->rules[move.rule].options.size() > 1;
      table.push_back({size_text(row.bin.size, symbols_),
                       move.rule == Machine::kNone ? "-" : std::to_string(move.rule + 1),
                       words_.packing_text(move.packing), words_.load_text(row.bin.load), part.get_str(),
                       row.slack == 0 ? "=" : (row.slack < 0 ? "<" : ">"),
                       Rational(part - in_costs(row.slack)).get_str() +
                           (row.slack <= 0 ? ""
                                           : (is_mix ? ", made up by the rule's other packings"
                                                     : ", made up before the state recurs"))});
    }
    return rows.empty() ? Document() : table;
  }

  Document case_text(std::size_t number, const std::vector<Stage>& stages) {
    const Weights<Rational>& weights = invariant_.weights[stages.front().weights];
    std::array<std::vector<std::string>, 2> lists;
    for (std::size_t kind = 0; kind < machine_.kinds(); ++kind) {
      lists[0].push_back(in_costs(weights.alg[kind]).get_str());
      lists[1].push_back(in_costs(weights.opt[kind]).get_str());
    }
    Document text = fmt::format("\nCase {}: for the sizes {}, u = ({}) and v = ({}).\n", number,
                                sizes_text(~0U, machine_.instance, symbols_), fmt::join(lists[0], ", "),
                                fmt::join(lists[1], ", ")) +
                    balance_text(invariant_.weights[starts_.at(stages.front().argument)]);
    for (std::size_t at = 0; at < std::min(stages.size(), kMostStages); ++at) {
      text += (stages.size() > 1 ? fmt::format("\n{}.{} ", number, at + 1) : "") + "In these situations:\n" +
              situations_text(stages[at]) + gauge_weights_text(stages[at]) + "\n" +
              inequalities_text(stages[at]);
    }
    return stages.size() > kMostStages
               ? text + fmt::format("\nThe certificate has all {} parts of this case.\n", stages.size())
               : text;
  }

  const RatioWords& words_;
  const Machine& machine_;
  const Invariant& invariant_;
  const Symbols& symbols_;
  VariableNames names_;
  Rational unit_;  // the cost of M
  std::deque<Pricer<Rational>> pricers_;
  std::map<Machine::Index, Machine::Index> starts_;  // by argument: its weights at the start
};

}  // namespace

Document cases_text(const RatioWords& words) {
  return CaseWriter(words).text();
}

}  // namespace gridbound::api
