#include "engine/ratio/potentials.hpp"

#include <algorithm>

namespace gridbound {

Potentials::Potentials(const Machine& machine, ChainWalk<Rational>& walk, Invariant& invariant,
                       Reservation& memory)
    : machine_(machine),
      walk_(walk),
      invariant_(invariant),
      memory_(memory),
      first_arrears_(machine.program->first_arrears()),
      unit_(machine.yardstick.cost(machine.instance.max_bin())) {
  invariant.first_opt_variable = machine.program->counter_variable(first_arrears_.back());
  form_id({{invariant.first_opt_variable + machine.kinds(), 1}});
  add_plain_forms();
  for (Index rule = 0; rule < machine.program->rules.size(); ++rule) {
    if (machine.program->rules[rule].options.size() > 1) add_arrears(rule);
  }
}

Potentials::Index Potentials::form_id(Invariant::Form form) {
  std::erase_if(form, [](const auto& term) { return term.second == 0; });
  const auto [entry, fresh] = form_ids_.try_emplace(form, form_ids_.size());
  if (fresh) {
    memory_.grow(entry_bytes(*entry));
    append(invariant_.forms, std::move(form), memory_);
  }
  return entry->second;
}

Potentials::Index Potentials::sum_id(Index form, Terms terms) {
  std::erase_if(terms, [](const auto& term) { return term.second == 0; });
  const auto [entry, fresh] = sum_ids_.try_emplace({form, terms}, sum_ids_.size());
  if (fresh) {
    memory_.grow(entry_bytes(*entry));
    append(invariant_.sums, {form, std::move(terms)}, memory_);
  }
  return entry->second;
}

void Potentials::add_plain_forms() {
  const auto add = [&](const std::map<std::size_t, Wide>& factors) {
    Invariant::Form form;
    Invariant::Form negative;
    for (const auto& [variable, factor] : factors)
      negative[variable] = -(form[variable] = rational_of(factor));
    invariant_.plain_forms.push_back({form_id(negative), form_id(form)});
  };
  for (const Gauge& gauge : machine_.gauges()) add(gauge.factors);
  for (std::size_t kind = 0; kind < machine_.kinds(); ++kind)
    add({{invariant_.first_opt_variable + kind, 1}});
}

// The arrears of m options sum to 0. The one that is chosen has, with its share, at least the mean T/m of all
// shares, and so is left with at least T/m − T.
void Potentials::add_arrears(Index rule) {
  const CounterProgram::Rule& mix = machine_.program->rules[rule];
  const std::size_t first = machine_.program->counter_variable(first_arrears_[rule]);
  const Rational mean(1, mix.options.size());
  std::array<Invariant::Form, 2> total;
  for (std::size_t at = 0; at < mix.options.size(); ++at) total[0][first + at] = -(total[1][first + at] = 1);
  for (const Invariant::Form& form : total) invariant_.always.push_back({form_id(form), 0});
  for (Index at = 0; at < mix.options.size(); ++at) {
    const Index own = form_id({{first + at, -1}});
    invariant_.always.push_back({own, mix.total_share() * (1 - mean)});
    Terms terms{{form_id(total[0]), mean}};
    for (Index other = 0; other < mix.options.size(); ++other) {
      if (other != at) terms.emplace_back(form_id({{first + other, 1}, {first + at, -1}}), mean);
    }
    invariant_.upkeeps.push_back({rule, at, sum_id(own, std::move(terms))});
  }
}

// With these, each option pays its own slack less the mean of the rule's. An option that cannot stay in the
// component pays for the others.
std::vector<Rational> Potentials::arrears_weights(Index weights, Machine::Step step) {
  std::vector<Rational> found(first_arrears_.back());
  for (const auto& mix : machine_.components[step.region].mixes) {
    if (mix.size() == 1) continue;
    const auto stays = [](const Machine::Component::Option& option) { return !option.moves.empty(); };
    const Index rule = machine_.moves[std::ranges::find_if(mix, stays)->moves.front()].rule;
    Rational* const slacks = &found[first_arrears_[rule]];
    Rational mean;
    for (std::size_t at = 0; at < mix.size(); ++at) {
      if (stays(mix[at])) slacks[at] = walk_.pricer(weights).worst(step, mix[at]).second;
      mean += slacks[at] * machine_.tuning.shares[mix[at].share];
    }
    if (const auto leaving = std::ranges::find_if_not(mix, stays); leaving != mix.end() && mean > 0)
      slacks[leaving - mix.begin()] = -mean / machine_.tuning.shares[leaving->share];
    for (std::size_t at = 0; at < mix.size(); ++at)
      slacks[at] *= -unit_ / machine_.program->rules[rule].total_share();
  }
  return found;
}

Invariant::Form Potentials::form_of(Index weights, Index step, Index zone,
                                    std::vector<Rational>& gauges) const {
  const Pricer<Rational>& pricer = walk_.pricer(weights);
  Invariant::Form form;
  if (pricer.prices().weighs_alg)
    form[invariant_.first_opt_variable + machine_.kinds() + weights % walk_.layers()] = 1;
  for (std::size_t kind = 0; kind < machine_.kinds(); ++kind) {
    form[kind] = pricer.prices().alg[kind] * unit_;
    form[invariant_.first_opt_variable + kind] = -pricer.prices().opt[kind] * unit_;
  }
  for (Index at = 0; at < machine_.weighted_gauges; ++at) {
    const Gauge& gauge = machine_.gauges()[at];
    const Rational& weight = gauges.emplace_back(pricer.gauge_weight(machine_.region(step), at, zone) *
                                                 unit_ / rational_of(gauge.unit));
    for (const auto& [variable, factor] : gauge.factors) form[variable] -= weight * rational_of(factor);
  }
  return form;
}

Potentials::Index Potentials::potential_id(Index weights, Index step, Index zone) {
  if (const auto known = by_step_.find({weights, step, zone}); known != by_step_.end()) return known->second;
  Potential made{weights, 0, {}, arrears_weights(weights, machine_.step(step))};
  Invariant::Form form = form_of(weights, step, zone, made.gauges);
  if (walk_.layers() > 1) {
    // Over a range of proportions it may start above 0. That much is taken off, and is still there at the
    // end.
    std::vector<Rational> ignored;
    Invariant::Form start = form_of(walk_.first_of(weights), 0, 0, ignored);
    for (std::size_t kind = 0; kind < machine_.kinds(); ++kind) {
      const std::size_t count = machine_.program->count_variable(kind);
      form[count] -= start[kind] + start[count] + start[invariant_.first_opt_variable + kind];
    }
  }
  memory_.grow(sizeof made + heap_bytes(made));
  for (std::size_t at = 0; at < made.arrears.size(); ++at) {
    if (made.arrears[at] != 0) form[machine_.program->counter_variable(at)] = -made.arrears[at];
  }
  made.form = form_id(std::move(form));
  const auto same = [&](const Potential& other) { return other.gauges == made.gauges; };
  auto [entry, fresh] = by_form_.try_emplace({weights, made.form}, potentials_.size());
  if (!fresh && !same(potentials_[entry->second])) entry->second = static_cast<Index>(potentials_.size());
  if (entry->second == potentials_.size()) potentials_.push_back(std::move(made));
  return by_step_[{weights, step, zone}] = entry->second;
}

Rational Potentials::change_of(const Invariant::Form& form, const Packing& packing) const {
  Rational sum;
  for (auto term = form.begin(); term != form.end() && term->first < packing.size(); ++term)
    sum -= term->second * packing[term->first];
  return sum;
}

const Rational& Potentials::rise(Index id, Index level, const Flowchart::Case& each, SizeSet left) {
  const bool is_short = each.short_of != Machine::kNone;
  const auto [entry, fresh] = rises_.try_emplace({id, level, each.answer, is_short ? left : 0});
  Rational& sum = entry->second;
  if (!fresh) return sum;
  memory_.grow(entry_bytes(*entry));
  const Potential& potential = potentials_[id];
  const Invariant::Form& form = invariant_.forms[potential.form];
  const Machine::Move& move = machine_.moves[each.answer];
  const Loads& loads = machine_.loads;
  if (!is_short) sum = change_of(form, move.packing);
  for (std::size_t at = 0; is_short && at < loads.packings.size() && loads.volumes[at] <= move.bins.hi;
       ++at) {
    if ((sizes_in(loads.packings[at]) & ~left) == 0) sum = std::max(sum, change_of(form, loads.packings[at]));
  }
  sum += walk_.pricer(potential.weights).exposure(each.answer, level) * unit_;
  if (move.rule == Machine::kNone) return sum;
  const CounterProgram::Rule& rule = machine_.program->rules[move.rule];
  for (const CounterProgram::Change& change : rule.options[move.option].changes) {
    if (const auto term = form.find(machine_.program->counter_variable(change.counter)); term != form.end())
      sum += term->second * change.amount;
  }
  for (Index at = 0; rule.options.size() > 1 && at < rule.options.size(); ++at) {
    sum -= potential.arrears[first_arrears_[move.rule] + at] *
           (rule.options[at].share - (at == move.option ? rule.total_share() : 0));
  }
  return sum;
}

std::optional<Potentials::Derivation> Potentials::derive(Index from, Index to,
                                                         const std::vector<Span>& spans) {
  const Potential& source = potentials_[from];
  const Potential& target = potentials_[to];
  if (source.form == target.form) return Derivation{Invariant::kNone, 0};
  if (walk_.first_of(source.weights) != walk_.first_of(target.weights)) return std::nullopt;
  Terms terms{{source.form, 1}};
  Rational loss;
  for (std::size_t at = 0; at < source.gauges.size(); ++at) {
    const Rational times = source.gauges[at] - target.gauges[at];
    if (times == 0) continue;
    if (!(times > 0 ? spans[at].has_hi() : spans[at].has_lo())) return std::nullopt;
    terms.emplace_back(invariant_.plain_forms[at][times > 0 ? 1 : 0], abs(times));
    loss += times * rational_of(times > 0 ? spans[at].hi : spans[at].lo);
  }
  // The facts of each rule are its two totals, and then one for each option.
  auto facts = invariant_.always.begin();
  for (Index rule = 0; rule + 1 < first_arrears_.size(); ++rule) {
    std::vector<Rational> times;
    for (Index at = first_arrears_[rule]; at < first_arrears_[rule + 1]; ++at)
      times.emplace_back(source.arrears[at] - target.arrears[at]);
    if (times.empty()) continue;
    const Rational most = std::ranges::max(times);
    terms.emplace_back(facts[most > 0 ? 1 : 0].form, abs(most));
    facts += 2;
    for (const Rational& each : times) {
      terms.emplace_back(facts->form, most - each);
      loss += (most - each) * facts++->bound;
    }
  }
  return Derivation{sum_id(target.form, std::move(terms)), loss};
}

Potentials::Index Potentials::final_sum(Index from) {
  Terms terms{{potentials_[from].form, 1}};
  Invariant::Form rest;
  for (const auto& [variable, factor] : Invariant::Form(invariant_.forms[potentials_[from].form])) {
    const bool is_count = variable >= machine_.kinds() && variable < 2 * machine_.kinds();
    if (is_count || variable >= invariant_.first_opt_variable + machine_.kinds()) {
      rest[variable] = factor;
    } else {
      terms.emplace_back(form_id({{variable, -sgn(factor)}}), abs(factor));
    }
  }
  return sum_id(form_id(std::move(rest)), std::move(terms));
}

}  // namespace gridbound
