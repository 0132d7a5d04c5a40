#include "engine/ratio/unfolding.hpp"

#include <algorithm>
#include <set>

namespace gridbound {
namespace {

class Unfolder {
 public:
  explicit Unfolder(const CounterProgram& program) : program_(program), arrears_(program.first_arrears()) {
    for (const Rule& rule : program.rules) {
      for (const CounterProgram::Option& option : rule.options) {
        for (const CounterProgram::Change& change : option.changes) {
          if (change.sets) folded_.insert(program.counter_variable(change.counter));
        }
      }
    }
    for (std::size_t before = 0; std::exchange(before, folded_.size()) != folded_.size();) {
      for (const Rule& rule : program.rules) {
        for (const Condition& condition : rule.when) {
          if (is_folded(condition)) continue;
          for (const auto& term : condition.factors) folded_.erase(term.first);
        }
      }
    }
  }

  std::optional<CounterProgram> run() {
    constexpr std::size_t kMostStates = 200;
    if (folded_.empty()) return std::nullopt;
    CounterProgram made{program_.kinds, {}, program_.counters, 1, program_.proportions};
    id_of({0, std::vector<std::int64_t>(arrears_.back())});
    for (Index id = 0; id < places_.size(); ++id) {
      if (places_.size() > kMostStates) return std::nullopt;
      std::vector<BinRange> taken;  // by rules that always apply here
      for (std::size_t at = 0; at < program_.rules.size(); ++at) {
        const Rule& rule = program_.rules[at];
        if (!may_apply(rule, places_[id]) || is_within(rule.bins, taken)) continue;
        Rule& added = made.rules.emplace_back(Rule{id, rule.bins, rule.when, {option_of(at, places_[id])}});
        std::erase_if(added.when, [&](const Condition& condition) { return is_folded(condition); });
        if (added.when.empty()) taken.push_back(rule.bins);
      }
    }
    made.states = static_cast<Index>(places_.size());
    keep_compared_counters(made);
    return made;
  }

 private:
  using Index = CounterProgram::Index;
  using Rule = CounterProgram::Rule;
  using Place = std::pair<Index, std::vector<std::int64_t>>;  // a state, and the counters that go into it

  static bool is_within(BinRange bins, std::vector<BinRange> ranges) {
    std::ranges::sort(ranges, {}, &BinRange::lo);
    for (const BinRange range : ranges)
      bins.lo = range.lo <= bins.lo ? std::max(bins.lo, range.hi + 1) : bins.lo;
    return bins.lo > bins.hi;
  }

  bool is_folded(const Condition& condition) const {
    return std::ranges::all_of(condition.factors,
                               [&](const auto& term) { return folded_.contains(term.first); });
  }

  bool may_apply(const Rule& rule, const Place& place) const {
    return rule.state == place.first && std::ranges::all_of(rule.when, [&](const Condition& condition) {
             if (!is_folded(condition)) return true;
             Wide value = condition.constant;
             for (const auto& [variable, factor] : condition.factors)
               value += Wide{factor} * place.second[variable - program_.counter_variable(0)];
             return value >= 0;
           });
  }

  CounterProgram::Option option_of(std::size_t index, Place place) {
    const Rule& rule = program_.rules[index];
    CounterProgram::Option option =
        rule.options[rule.choose(std::span(place.second).subspan(arrears_[index]))];
    for (const auto& [counter, amount, sets] : option.changes) {
      if (folded_.contains(program_.counter_variable(counter)))
        place.second[counter] = amount + (sets ? 0 : place.second[counter]);
    }
    place.first = option.next;
    option.next = id_of(place);
    option.share = 1;
    return option;
  }

  Index id_of(const Place& place) {
    const auto [entry, fresh] = ids_.try_emplace(place, places_.size());
    if (fresh) places_.push_back(place);
    return entry->second;
  }

  const CounterProgram& program_;
  std::vector<Index> arrears_;
  std::set<std::size_t> folded_;  // variables
  std::map<Place, Index> ids_;
  std::vector<Place> places_;
};

}  // namespace

void keep_compared_counters(CounterProgram& program) {
  const std::size_t first = program.counter_variable(0);
  std::map<std::size_t, CounterProgram::Index> kept;  // by variable
  for (const CounterProgram::Rule& rule : program.rules) {
    for (const Condition& condition : rule.when) {
      for (auto term = condition.factors.lower_bound(first); term != condition.factors.end(); ++term)
        kept[term->first];
    }
  }
  const std::vector<std::string> names = std::exchange(program.counters, {});
  for (auto& [variable, counter] : kept) {
    counter = static_cast<CounterProgram::Index>(program.counters.size());
    program.counters.push_back(names[variable - first]);
  }
  for (CounterProgram::Rule& rule : program.rules) {
    for (Condition& condition : rule.when) {
      for (const auto& [variable, factor] : std::exchange(condition.factors, {}))
        condition.factors[variable < first ? variable : first + kept[variable]] = factor;
    }
    for (CounterProgram::Option& option : rule.options) {
      std::vector<CounterProgram::Change>& changes = option.changes;
      std::erase_if(changes, [&](const CounterProgram::Change& change) {
        return !kept.contains(first + change.counter);
      });
      for (CounterProgram::Change& change : changes) change.counter = kept[first + change.counter];
    }
  }
}

std::optional<CounterProgram> unfolded(const CounterProgram& program) {
  return Unfolder(program).run();
}

}  // namespace gridbound
