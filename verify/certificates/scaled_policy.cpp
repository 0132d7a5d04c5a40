#include "verify/certificates/scaled_policy.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "engine/model/packings.hpp"
#include "engine/policies/player.hpp"
#include "engine/ratio/rule_list.hpp"
#include "verify/checker/machine.hpp"
#include "verify/checker/program.hpp"

namespace gridbound {
namespace {

Packing listed_packing(checker::Lines& lines, const checker::Setting& setting) {
  const checker::Packing counts = checker::read_packing(lines, setting);
  return {counts.begin(), counts.end()};
}

// The listed sizes as those of one instance.
class ListedSizes {
 public:
  ListedSizes(const checker::Setting& setting, const Instance& instance)
      : s_(setting.scale
               ? 1
               : (instance.sizes().front() - setting.sizes.front().second) / setting.sizes.front().first) {
    if (!std::ranges::equal(setting.sizes, instance.sizes(), {}, *this) ||
        (*this)(setting.max_bin) < instance.max_bin() || (*this)(setting.min_bin) > instance.first_bin())
      throw InputError("the certificate is for other sizes or bins: " + setting.items_text() + ", " +
                       setting.text());
  }
  Size operator()(checker::Size size) const {
    return static_cast<Size>(std::clamp<Wide>(Wide{size.first} * s_ + size.second, 0, 2 * kMaxSize));
  }

 private:
  Size s_;
};

struct ListedAutomaton {
  struct Answer {
    checker::Size last_bin;
    Packing packing;
    std::int64_t memory;
  };
  Configuration caps;
  std::map<std::pair<Configuration, std::int64_t>, std::vector<Answer>> nodes;
};

class AutomatonPolicy final : public Policy {
 public:
  AutomatonPolicy(std::shared_ptr<const ListedAutomaton> automaton, ListedSizes sizes, Instance instance)
      : automaton_(std::move(automaton)), sizes_(sizes), instance_(std::move(instance)) {}

  Memory start() const override { return {0}; }
  bool by_class() const override { return true; }
  bool keeps_contract() const override { return true; }

  Packing pack(Memory& memory, const Configuration& left, Size bin) const override {
    Configuration capped = left;
    for (std::size_t kind = 0; kind < left.size(); ++kind)
      capped[kind] = std::min(left[kind], automaton_->caps[kind]);
    if (const auto node = automaton_->nodes.find({capped, memory[0]}); node != automaton_->nodes.end()) {
      for (const ListedAutomaton::Answer& answer : node->second) {
        if (bin > sizes_(answer.last_bin)) continue;
        memory[0] = answer.memory;
        return answer.packing;
      }
    }
    throw PolicyError(fmt::format(
        "it lists no answer with {{{}}} left, which the large multiples of its counts never reach",
        fmt::join(left, ", ")));
  }

  std::vector<Size> extra_cuts() const override {
    std::vector<Size> cuts;
    for (const auto& [state, answers] : automaton_->nodes) {
      for (const ListedAutomaton::Answer& answer : answers) cuts.push_back(sizes_(answer.last_bin) + 1);
    }
    return cuts;
  }

  // Where it lists no answer, the rules give some.
  std::shared_ptr<const CounterProgram> program() const override {
    AnswerTable table{bin_classes(with_plenty(instance_), extra_cuts()), {}};
    CounterProgram made{instance_.kinds()};
    const auto state_of = [&](std::int64_t memory) {
      if (memory >= std::int64_t{CounterProgram::kMaxStates}) throw InputError("it has too many memories");
      made.states = std::max(made.states, static_cast<CounterProgram::Index>(memory + 1));
      return static_cast<CounterProgram::Index>(memory);
    };
    for (const auto& [node, answers] : automaton_->nodes) {
      auto& leaves = table.leaves[{state_of(node.second), node.first}];
      for (const BinRange& bins : table.ranges) {
        leaves.emplace_back();
        if (!instance_.fits(node.first, bins.lo)) continue;
        Memory memory{node.second};
        const Packing packing = pack(memory, node.first, bins.lo);
        require_thrifty(instance_, node.first, bins.lo, packing);
        leaves.back().push_back({{}, {packing, {}, state_of(memory[0])}});
      }
    }
    made.rules = rules_of(table, instance_, Budget::of_thread());
    return std::make_shared<CounterProgram>(std::move(made));
  }

 private:
  std::shared_ptr<const ListedAutomaton> automaton_;
  ListedSizes sizes_;
  Instance instance_;
};

ListedPolicy read_listed_automaton(checker::Lines& lines, checker::Setting setting) {
  const auto automaton =
      std::make_shared<ListedAutomaton>(ListedAutomaton{Configuration(setting.sizes.size()), {}});
  for (const checker::Packing& load : setting.packings(lines, setting.max_bin)) {
    for (std::size_t kind = 0; kind < load.size(); ++kind)
      automaton->caps[kind] = std::max(automaton->caps[kind], static_cast<Count>(load[kind]));
  }
  for (lines.next(); lines.accept("region");) {
    for (lines.next(); lines.accept("node");) {
      auto& answers =
          automaton
              ->nodes[{listed_packing(lines, setting), lines.integer(lines.word(), 0, checker::kMaxNumber)}];
      for (lines.next(); lines.accept("upto"); lines.next())
        answers.push_back({setting.read_size(lines), listed_packing(lines, setting),
                           lines.integer(lines.word(), 0, checker::kMaxNumber)});
    }
  }
  return {[automaton, setting](const Instance& instance) {
    return std::make_unique<AutomatonPolicy>(automaton, ListedSizes(setting, instance), instance);
  }};
}

ListedPolicy read_listed_strategy(checker::Lines& lines, checker::Setting setting, const ListedSizes& sizes) {
  const auto amount = [&] {
    const Rational read = checker::read_amount(lines);
    lines.require(
        read > 0 && read.get_num() <= PhasedStrategy::kMaxTerm && read.get_den() <= PhasedStrategy::kMaxTerm,
        "an amount is out of range");
    return short_ratio(read);
  };
  PhasedStrategy strategy{amount(), {}};
  for (lines.next(); lines.accept("phase");) {
    PhasedStrategy::Phase& phase = strategy.phases.emplace_back();
    for (lines.next(); lines.accept("from"); lines.next())
      phase.from.push_back(
          {static_cast<std::size_t>(lines.integer(lines.word(), 0, std::ssize(setting.sizes))), amount()});
    lines.require(strategy.phases.size() <= PhasedStrategy::kMaxPhases &&
                      (strategy.phases.size() > 1 || phase.from.empty()),
                  "there are too many phases, or the first has a start");
    while (lines.accept("rule")) {
      phase.rules.push_back(
          {{sizes(setting.read_size(lines)), sizes(setting.read_size(lines))},
           static_cast<SizeSet>(lines.integer(lines.word(), 0, 1 << checker::Setting::kMaxSizes)),
           {}});
      for (lines.next(); lines.accept("option"); lines.next()) {
        phase.rules.back().options.push_back({lines.integer(lines.word(), 1, PhasedStrategy::kMaxTerm),
                                              listed_packing(lines, setting), lines.accept("counted")});
      }
      lines.require(!phase.rules.back().options.empty(), "a rule has no option");
    }
  }
  lines.require(!strategy.phases.empty(), "there is no phase");
  return {[strategy](const Instance& instance) { return std::make_unique<PhasedPolicy>(instance, strategy); },
          strategy, setting.counts};
}

std::int64_t modest_number(const Rational& number, std::int64_t most) {
  if (abs(number) > most) throw InputError("its policy has numbers that are too long to be played");
  return number.get_num().get_si();
}

CounterProgram::Rule rule_of(const checker::ListedProgram::Rule& listed, const ListedSizes& sizes,
                             std::size_t kinds) {
  CounterProgram::Rule rule{
      static_cast<CounterProgram::Index>(listed.state), {sizes(listed.lo), sizes(listed.hi)}, {}, {}};
  for (const auto& [constant, terms] : listed.conditions) {
    Condition& condition =
        rule.when.emplace_back(Condition{{}, modest_number(constant, CounterProgram::kMaxFactor)});
    for (const auto& [variable, factor] : terms) {
      condition.factors[std::string_view("xnc").find(variable.letter) * kinds + variable.index] =
          modest_number(factor, CounterProgram::kMaxFactor);
    }
  }
  for (const auto& [share, packing, next, changes] : listed.options) {
    CounterProgram::Option& option =
        rule.options.emplace_back(CounterProgram::Option{{packing.begin(), packing.end()},
                                                         {},
                                                         static_cast<CounterProgram::Index>(next),
                                                         modest_number(share, CounterProgram::kMaxAmount)});
    for (const auto& [counter, change] : changes)
      option.changes.push_back({static_cast<CounterProgram::Index>(counter),
                                modest_number(change.amount, CounterProgram::kMaxAmount), change.sets});
  }
  return rule;
}

CounterProgram program_for(const checker::RatioGame& game, const Instance& instance) {
  const ListedSizes sizes(game.setting, instance);
  const checker::ListedProgram& listed = game.program;
  if (listed.states > CounterProgram::kMaxStates || listed.counters > CounterProgram::kMaxCounters ||
      (listed.states > 1 && listed.arrears > 0))
    throw InputError("its policy has too many states or counters, or both states and a mix");
  CounterProgram program{instance.kinds(), {}, {}, static_cast<CounterProgram::Index>(listed.states)};
  while (program.counters.size() < listed.counters)
    program.counters.push_back(fmt::format("c{}", program.counters.size()));
  for (const checker::ListedProgram::Rule& each : listed.rules) {
    CounterProgram::Rule rule = rule_of(each, sizes, instance.kinds());
    if (rule.bins.lo > rule.bins.hi) continue;
    if (std::ranges::any_of(
            rule.options, [&](const auto& option) { return instance.volume(option.packing) > rule.bins.lo; }))
      throw InputError("its packings need a larger S");
    program.rules.push_back(std::move(rule));
  }
  return program;
}

}  // namespace

ListedPolicy read_listed_program(checker::Lines& lines, const Instance& instance, bool in_curve) {
  checker::CurvePrograms none;
  const auto game =
      std::make_shared<const checker::RatioGame>(checker::read_ratio_game(lines, in_curve ? &none : nullptr));
  const auto counts = [&](const CounterProgram::Rule& rule) {
    return std::ranges::any_of(rule.when,
                               [](const Condition& condition) { return condition.factors.size() > 1; });
  };
  const bool depends =
      !game->any_proportion && std::ranges::any_of(program_for(*game, instance).rules, counts);
  return {[game](const Instance& on) {
            return std::make_unique<ProgramPolicy>(on,
                                                   std::make_shared<CounterProgram>(program_for(*game, on)));
          },
          std::nullopt, depends ? game->unit : std::vector<Rational>()};
}

ListedPolicy read_scaled_policy(checker::Lines& lines, const Instance& instance) {
  const checker::Setting setting(lines);
  const ListedSizes sizes(setting, instance);
  lines.expect("proportions");
  lines.word();
  for (lines.next("claim"); lines.more();) lines.word();
  lines.next();
  if (lines.accept("strategy")) return read_listed_strategy(lines, setting, sizes);
  lines.expect("automaton");
  return read_listed_automaton(lines, setting);
}

}  // namespace gridbound
