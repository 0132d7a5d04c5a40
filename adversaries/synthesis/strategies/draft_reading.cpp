// The way back from a strategy to a draft.

#include <algorithm>

#include "adversaries/synthesis/strategies/draft.hpp"

namespace gridbound {
namespace {

// A program's rules, seen as phases. Those of a phased strategy ask for all later comparisons to fail; others
// list the last comparison first.
class ProgramPhases {
 public:
  explicit ProgramPhases(const CounterProgram& program)
      : program_(program), is_phased_(!program.proportions) {
    for (const CounterProgram::Rule& rule : program.rules) {
      for (const Condition& asked : rule.when) {
        if (is_comparison(asked) && place_of(asked) == comparisons_.size())
          comparisons_.insert(is_phased_ ? comparisons_.end() : comparisons_.begin(), as_start(asked));
      }
    }
  }

  // Each starts a phase after the first.
  const std::vector<Condition>& comparisons() const { return comparisons_; }

  std::vector<double> shares_in(std::size_t phase, const DraftSpace::Choice& choice) const {
    std::vector<double> shares(choice.packings.size());
    const CounterProgram::Rule* const rule = rule_in(phase, choice);
    if (rule == nullptr) {
      shares[0] = 1;
      return shares;
    }
    for (const CounterProgram::Option& option : rule->options) {
      const auto place = std::ranges::find(choice.packings, option.packing) - choice.packings.begin();
      shares[place % shares.size()] +=
          static_cast<double>(option.share) / static_cast<double>(rule->total_share());
    }
    return shares;
  }

  // What one such bin adds to the comparison's counters.
  double weight_of(const DraftSpace::Choice& choice, const Condition& comparison) const {
    const CounterProgram::Rule* const rule = rule_in(0, choice);
    if (rule == nullptr) return 0;
    double weight = 0;
    for (const CounterProgram::Change& change : rule->options[0].changes) {
      const auto term = comparison.factors.find(program_.counter_variable(change.counter));
      if (term != comparison.factors.end())
        weight += static_cast<double>(term->second) * static_cast<double>(change.amount);
    }
    return weight;
  }

 private:
  bool is_comparison(const Condition& asked) const {
    return asked.factors.size() > 1 || asked.factors.begin()->first >= program_.kinds;
  }
  Condition as_start(const Condition& asked) const { return is_phased_ ? asked.negated() : asked; }
  std::size_t place_of(const Condition& asked) const {
    return std::ranges::find(comparisons_, as_start(asked)) - comparisons_.begin();
  }

  const CounterProgram::Rule* rule_in(std::size_t phase, const DraftSpace::Choice& choice) const {
    const auto is_met = [&](const Condition& asked) {
      if (is_comparison(asked)) return (place_of(asked) < phase) != is_phased_;
      const auto [kind, factor] = *asked.factors.begin();
      return has_gauge(choice.left, kind) == (factor > 0);
    };
    for (const CounterProgram::Rule& rule : program_.rules) {
      if (rule.bins.lo <= choice.bins.lo && choice.bins.lo <= rule.bins.hi &&
          std::ranges::all_of(rule.when, is_met))
        return &rule;
    }
    return nullptr;
  }

  const CounterProgram& program_;
  bool is_phased_;
  std::vector<Condition> comparisons_;
};

Draft::Comparison comparison_of(const Condition& condition, const ProgramPhases& phases,
                                const DraftSpace& space) {
  const Configuration& counts = space.instance().counts();
  const std::size_t kinds = counts.size();
  Draft::Comparison from{std::vector<double>(kinds)};
  for (const auto& [variable, whole] : condition.factors) {
    const auto factor = static_cast<double>(whole);
    if (variable < kinds) from.weights[variable] = -factor;
    if (variable < 2 * kinds) from.level -= factor * counts[variable % kinds] / item_count(counts);
  }
  const std::size_t lightest = std::ranges::min_element(from.weights) - from.weights.begin();
  for (const DraftSpace::Choice& counted : space.counted())
    from.weights.push_back(phases.weight_of(counted, condition));
  if (std::ranges::min(from.weights) < 0 || from.level <= 0) from.falling = lightest;
  from.normalise();
  return from;
}

}  // namespace

Draft DraftSpace::draft_of(const CounterProgram& program) const {
  const ProgramPhases phases(program);
  Draft draft;
  for (std::size_t index = 0; index <= phases.comparisons().size(); ++index) {
    Draft::Phase& phase = draft.phases.emplace_back(Draft::Phase{{}, std::vector<double>(shares_)});
    if (index > 0) phase.from = comparison_of(phases.comparisons()[index - 1], phases, *this);
    for (const Choice& choice : choices_)
      std::ranges::copy(phases.shares_in(index, choice), &phase.shares[choice.first]);
  }
  return draft;
}

}  // namespace gridbound
