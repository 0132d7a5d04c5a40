#include "invariant.hpp"

#include <algorithm>
#include <functional>
#include <tuple>

namespace gridbound::checker {
namespace {

using Facts = ListedInvariant::Facts;

void require_at(Int line, bool condition, const char* otherwise) {
  if (!condition) throw Invalid(line, otherwise);
}

Terms negative_of(Terms terms) {
  for (auto& [variable, factor] : terms) factor = -factor;
  return terms;
}

Rational factor_of(const Terms& terms, Variable variable) {
  const auto term = terms.find(variable);
  return term == terms.end() ? Rational(0) : term->second;
}

mpz_class rounded_down(const Rational& number) {
  mpz_class whole;
  mpz_fdiv_q(whole.get_mpz_t(), number.get_num_mpz_t(), number.get_den_mpz_t());
  return whole;
}

void tighten(Facts& facts, std::size_t form, const Rational& bound) {
  Rational& least = facts.try_emplace(form, bound).first->second;
  if (bound < least) least = bound;
}

class InvariantCheck {
 public:
  InvariantCheck(const Lines& lines, const RatioGame& game, const ListedInvariant& invariant)
      : lines_(lines),
        game_(game),
        listed_(invariant),
        forms_(invariant.forms),
        ids_(invariant.form_ids),
        always_(invariant.always) {
    for (std::size_t kind = 0; kind < game.kinds(); ++kind) {
      for (const char letter : {'x', 'y'}) {
        bounds_of_[{letter, kind}] = {id({{{letter, kind}, -1}}), id({{{letter, kind}, 1}})};
        tighten(always_, bounds_of_[{letter, kind}].first, 0);
      }
    }
    for (const ListedProgram::Rule& rule : game.program.rules) {
      std::vector<Comparison>& comparisons = comparisons_.emplace_back();
      for (const ListedProgram::Condition& condition : rule.conditions)
        comparisons.push_back(comparison_of(condition));
    }
  }

  void run() {
    for (const ListedInvariant::Sum& sum : listed_.sums) check_sum(sum);
    check_always();
    for (Int remainder = 0; remainder < listed_.modulus; ++remainder) check_start(remainder);
    for (std::size_t at = 0; at < listed_.nodes.size(); ++at) check_step(at);
  }

 private:
  using Node = ListedInvariant::Node;
  using Edge = ListedInvariant::Edge;
  // G ≥ κ, by the forms G and −G. Without terms, both are the empty form, which is 0.
  struct Comparison {
    std::size_t form;
    std::size_t negative;
    Rational least;
  };
  // What a range of bins allows OPT.
  struct Offer {
    Size lo;
    Size hi;
    bool pays;                  // the policy
    std::vector<bool> may_use;  // by size
    std::optional<Size> holds;  // the smallest size that OPT surely has
    friend auto operator<=>(const Offer& a, const Offer& b) = default;
  };

  std::size_t id(Terms terms) {
    std::erase_if(terms, [](const auto& term) { return term.second == 0; });
    const auto [entry, fresh] = ids_.try_emplace(terms, forms_.size());
    if (fresh) forms_.push_back(std::move(terms));
    return entry->second;
  }

  const Rational* known(const Facts& facts, std::size_t form) const {
    const auto own = facts.find(form);
    const auto general = always_.find(form);
    if (general == always_.end()) return own == facts.end() ? nullptr : &own->second;
    return own != facts.end() && own->second < general->second ? &own->second : &general->second;
  }
  bool is_known(const Facts& facts, std::size_t form, const Rational& bound) const {
    const Rational* const found = known(facts, form);
    return found != nullptr && *found <= bound;
  }
  mpz_class least(const Facts& facts, Variable count) const {
    return -rounded_down(*known(facts, bounds_of_.at(count).first));
  }
  std::optional<mpz_class> most(const Facts& facts, Variable count) const {
    const Rational* const bound = known(facts, bounds_of_.at(count).second);
    return bound == nullptr ? std::nullopt : std::optional(rounded_down(*bound));
  }
  bool is_gone(const Facts& facts, Variable count) const { return most(facts, count).value_or(1) <= 0; }

  // In terms of t, or of the counts that can be above 0.
  void add_count(Terms& terms, std::size_t kind, const Rational& factor) const {
    if (!game_.any_proportion) terms[{'t'}] += factor * game_.unit[kind];
    if (game_.any_proportion && game_.caps[kind] > 0) terms[{'n', kind}] += factor;
  }

  Comparison comparison_of(const ListedProgram::Condition& condition) {
    Terms terms;
    for (const auto& [variable, factor] : condition.terms) {
      if (variable.letter == 'n') {
        add_count(terms, variable.index, factor);
      } else {
        terms[variable] = factor;
      }
    }
    mpz_class divisor = 0;
    for (const auto& term : terms) divisor = gcd(divisor, term.second.get_num());
    if (divisor == 0) tighten(always_, id({}), 0);
    divisor = std::max<mpz_class>(divisor, 1);
    for (auto& [variable, factor] : terms) factor /= divisor;
    return {id(terms), id(negative_of(terms)), -rounded_down(condition.constant / divisor)};
  }

  void check_sum(const ListedInvariant::Sum& sum) const {
    lines_.keep(0);
    Terms rest = forms_[sum.form];
    for (const auto& [form, times] : sum.multiples) {
      for (const auto& [variable, factor] : forms_[form]) rest[variable] -= times * factor;
    }
    require_at(sum.line, std::ranges::all_of(rest, [](const auto& term) { return term.second == 0; }),
               "the sum is not its form");
  }

  Rational bound_by(const ListedInvariant::Sum& sum, const Facts& facts, Int line) const {
    Rational bound;
    for (const auto& [form, times] : sum.multiples) {
      const Rational* const part = known(facts, form);
      require_at(line, part != nullptr, "a sum needs a form whose bound is not known");
      bound += times * *part;
    }
    return bound;
  }

  void check_always() {
    for (const auto& [form, bound] : listed_.always) {
      const bool of_arrears =
          std::ranges::all_of(forms_[form], [](const auto& term) { return term.first.letter == 'a'; });
      require_at(listed_.line, of_arrears && bound >= 0,
                 "a fact that always holds must be about arrears, and true at the start");
    }
    for (std::size_t index = 0; index < game_.program.rules.size(); ++index) {
      const ListedProgram::Rule& rule = game_.program.rules[index];
      for (std::size_t option = 0; rule.options.size() > 1 && option < rule.options.size(); ++option)
        check_upkeep(index, option);
    }
  }

  void check_upkeep(std::size_t index, std::size_t option) {
    lines_.keep(0);
    const ListedProgram::Rule& rule = game_.program.rules[index];
    Facts chosen;
    for (std::size_t other = 0; other < rule.options.size(); ++other) {
      if (other != option) {
        chosen[id({{{'a', rule.first_arrears + other}, 1}, {{'a', rule.first_arrears + option}, -1}})] =
            rule.options[option].share - rule.options[other].share;
      }
    }
    const Terms changes = rule.arrears_changes(option);
    const auto [first, end] = listed_.upkeeps.equal_range({index, option});
    for (const auto& fact : listed_.always) {
      Rational rise;
      for (const auto& [variable, change] : changes) rise += change * factor_of(forms_[fact.first], variable);
      const auto keeps = [&](const auto& upkeep) {
        const ListedInvariant::Sum& sum = listed_.sums[upkeep.second];
        return sum.form == fact.first && bound_by(sum, chosen, sum.line) + rise <= fact.second;
      };
      require_at(listed_.line, rise <= 0 || std::any_of(first, end, keeps),
                 "an option may break a fact that should always hold");
    }
  }

  void check_start(Int remainder) {
    require_at(listed_.line, listed_.starts[remainder] < listed_.nodes.size(), "a start is no node");
    const Node& node = listed_.nodes[listed_.starts[remainder]];
    bool holds = node.state == 0;
    for (std::size_t kind = 0; kind < game_.kinds(); ++kind)
      holds = holds && game_.unit[kind].get_num() * remainder % listed_.modulus == node.remainders[kind];
    for (const auto& [form, bound] : node.facts) {
      Terms value;
      for (const auto& [variable, factor] : forms_[form]) {
        if (variable.letter == 't') value[variable] += factor;
        if (variable.letter == 'x' || variable.letter == 'y' || variable.letter == 'n')
          add_count(value, variable.index, factor);
      }
      holds = holds && std::ranges::all_of(value, [](const auto& term) { return term.second <= 0; }) &&
              factor_of(value, {'t'}) <= bound;
    }
    require_at(node.line, holds, "the node does not hold at the start");
  }

  void check_edge(const Edge& edge, const Facts& facts, std::size_t state, const Packing& remainders) const {
    lines_.keep(0);
    if (!edge.node) {
      bool absurd = false;
      for (std::size_t kind = 0; kind < game_.kinds(); ++kind) {
        const mpz_class count = least(facts, {'x', kind});
        absurd = absurd || (most(facts, {'x', kind}) == count && count % listed_.modulus != remainders[kind]);
      }
      return require_at(edge.line, absurd, "no remainder rules this out");
    }
    require_at(edge.line, *edge.node < listed_.nodes.size(), "there is no such node");
    const Node& target = listed_.nodes[*edge.node];
    require_at(edge.line,
               target.step == Node::Step::kStop || (target.state == state && target.remainders == remainders),
               "the node has another state or other remainders");
    Facts derived;
    for (const std::size_t sum : edge.sums)
      tighten(derived, listed_.sums[sum].form, bound_by(listed_.sums[sum], facts, edge.line));
    for (const auto& [form, bound] : target.facts)
      require_at(edge.line, is_known(facts, form, bound) || is_known(derived, form, bound),
                 "a fact of the node does not follow");
  }

  void check_last_forms(const Node& node, const Piece& piece) const {
    const bool has_two = node.last_forms.size() == 2;
    std::vector<Two> values;  // by form: its terms in n, at both ends
    for (const std::size_t form : node.last_forms) {
      Terms rest = forms_[form];
      const Two factors{factor_of(rest, {'n', 0}), factor_of(rest, {'n', 1})};
      std::erase_if(rest, [](const auto& term) { return term.first.letter == 'n'; });
      require_at(node.line,
                 known(node.facts, form) != nullptr &&
                     rest == (has_two ? Terms{{{'w', values.size()}, 1}} : Terms()),
                 "the stop names a form that it cannot use");
      values.push_back({sum_at(factors, piece.ends[0]), sum_at(factors, piece.ends[1])});
    }
    if (!has_two) {
      return require_at(node.line, values[0][0] >= 0 && values[0][1] >= 0 && values[0][0] + values[0][1] > 0,
                        "large instances inside the piece may stop here");
    }
    const Rational cross = sum_at(piece.denominator, piece.ends[0]) * values[0][1] +
                           sum_at(piece.denominator, piece.ends[1]) * values[1][0];
    require_at(node.line, values[0][0] >= 0 && values[1][1] >= 0 && cross >= 0,
               "the ratio may exceed the formula");
  }

  void check_step(std::size_t index) {
    const Node& node = listed_.nodes[index];
    if (node.step == Node::Step::kBin) return check_bin(node);
    if (node.step == Node::Step::kStop) {
      for (const auto& [count, forms] : bounds_of_)
        require_at(node.line, is_gone(node.facts, count), "items may be left");
      if (game_.piece) return check_last_forms(node, *game_.piece);
      return require_at(node.line, is_known(node.facts, id({{{'w'}, 1}}), game_.additive),
                        "ALG − R·OPT may exceed the additive constant");
    }
    for (std::size_t at = 0; at < node.edges.size(); ++at) {
      const Edge& edge = node.edges[at];
      Facts facts = node.facts;
      if (node.step == Node::Step::kFork) {
        const auto& [form, bound] = node.question;
        const auto is_whole = [](const auto& term) {
          return term.first.letter != 'w' && term.second.get_den() == 1;
        };
        require_at(node.line, std::ranges::all_of(forms_[form], is_whole),
                   "the fork's form may not be whole");
        tighten(facts, at == 0 ? form : id(negative_of(forms_[form])),
                at == 0 ? bound : Rational(-bound - 1));
      }
      check_edge(edge, facts, node.state, node.remainders);
      require_at(edge.line,
                 !edge.node || *edge.node < index || listed_.nodes[*edge.node].step == Node::Step::kBin,
                 "without a bin, an edge must lead to an earlier node");
    }
  }

  void check_bin(const Node& node) {
    Packing left = game_.caps;
    Offer offer{game_.first_bin, {}, false, {}, {}};
    for (std::size_t kind = 0; kind < game_.kinds(); ++kind) {
      require_at(node.line, least(node.facts, {'x', kind}) >= 1 || is_gone(node.facts, {'x', kind}),
                 "it is not known which sizes are left");
      left[kind] =
          std::clamp<mpz_class>(most(node.facts, {'x', kind}).value_or(left[kind]), 0, left[kind]).get_si();
      offer.may_use.push_back(!is_gone(node.facts, {'y', kind}));
      if (!offer.holds && least(node.facts, {'y', kind}) >= 1) offer.holds = game_.setting.sizes[kind];
    }
    const auto is_left = [&](const auto& count) { return least(node.facts, count.first) >= 1; };
    require_at(node.line, std::ranges::any_of(bounds_of_, is_left), "the run may have ended");
    require_at(node.line, !node.ranges.empty() && node.ranges.back().hi == game_.setting.max_bin,
               "the ranges do not end at M");
    for (const ListedInvariant::Range& range : node.ranges) {
      offer.hi = range.hi;
      offer.pays = game_.fits(left, offer.hi);
      require_at(range.line, offer.lo <= offer.hi && offer.pays == game_.fits(left, offer.lo),
                 "the range is empty, or an item fits only some of its bins");
      const auto same = [](const auto& wanted, const ListedInvariant::Case& each) {
        return wanted == std::pair(each.rule, each.option);
      };
      require_at(range.line, std::ranges::equal(cases_of(node, offer, range.line), range.cases, same),
                 "these are not the range's cases");
      for (const ListedInvariant::Case& each : range.cases) check_case(node, left, offer, each);
      offer.lo = game_.setting.after(offer.hi);
    }
  }

  std::vector<std::pair<std::optional<std::size_t>, std::size_t>> cases_of(const Node& node,
                                                                           const Offer& offer,
                                                                           Int line) const {
    std::vector<std::pair<std::optional<std::size_t>, std::size_t>> cases;
    const auto rules = game_.program.rules_of.find(node.state);
    for (std::size_t at = 0; offer.pays && rules != game_.program.rules_of.end() && at < rules->second.size();
         ++at) {
      const std::size_t index = rules->second[at];
      const ListedProgram::Rule& rule = game_.program.rules[index];
      const auto fails = [&](const Comparison& each) {
        return is_known(node.facts, each.form, each.least - 1);
      };
      const auto holds = [&](const Comparison& each) {
        return is_known(node.facts, each.negative, -each.least);
      };
      if (rule.hi < offer.lo || rule.lo > offer.hi || std::ranges::any_of(comparisons_[index], fails))
        continue;
      require_at(line, rule.lo <= offer.lo && offer.hi <= rule.hi,
                 "a rule may apply to only some of the range's bins");
      for (std::size_t option = 0; option < rule.options.size(); ++option) cases.emplace_back(index, option);
      if (std::ranges::all_of(comparisons_[index], holds)) return cases;
    }
    cases.emplace_back(std::nullopt, 0);
    return cases;
  }

  Rational change_by(std::size_t form, char letter, const Packing& packing) const {
    Rational sum;
    for (auto term = forms_[form].lower_bound({letter});
         term != forms_[form].end() && term->first.letter == letter; ++term)
      sum -= term->second * packing[term->first.index];
    return sum;
  }

  // The most that OPT's move and both payments add to the form; nothing if OPT has no move.
  const std::optional<Rational>& rise_by_opt(std::size_t form, const Offer& offer,
                                             std::map<std::size_t, std::optional<Rational>>& found) {
    const auto [entry, fresh] = found.try_emplace(form);
    std::optional<Rational>& most = entry->second;
    if (!fresh) return most;
    lines_.keep(200);
    Rational per_alg;
    Rational per_opt;
    for (std::size_t at = 0; at < game_.ratios.size(); ++at) {
      per_alg += factor_of(forms_[form], {'w', at});
      per_opt -= factor_of(forms_[form], {'w', at}) * game_.ratios[at];
    }
    const auto allow = [&](Size lo, Size hi, const Rational& per_cost, const Rational& items) {
      for (const Size& bin : {lo, hi}) {
        const Rational rise = items + per_cost * bin.first;
        if (lo <= hi && (!most || rise > *most)) most = rise;
      }
    };
    const Rational pays = offer.pays ? per_alg : Rational(0);
    allow(offer.lo, offer.holds ? std::min(offer.hi, game_.setting.before(*offer.holds)) : offer.hi, pays, 0);
    for (const Packing& load : game_.loads) {
      const Size volume = game_.setting.volume(load);
      if (volume <= offer.hi &&
          std::ranges::equal(load, offer.may_use, [](Int count, bool may) { return may || count == 0; }))
        allow(std::max(offer.lo, volume), offer.hi, pays + per_opt, change_by(form, 'y', load));
    }
    return most;
  }

  const Rational& rise_by_any_packing(std::size_t form, const Packing& left, Size bin) {
    const auto [entry, fresh] = any_rises_.try_emplace({form, left, bin});
    lines_.keep(fresh ? 200 : 0);
    for (std::size_t at = 0; fresh && at < game_.loads.size(); ++at) {
      const Packing& load = game_.loads[at];
      if (game_.setting.volume(load) <= bin &&
          std::ranges::equal(load, left, [](Int count, Int has) { return has > 0 || count == 0; }))
        entry->second = std::max(entry->second, change_by(form, 'x', load));
    }
    return entry->second;
  }

  // The node's facts after all but the policy's items.
  Facts facts_after(const Node& node, const Offer& offer, const ListedInvariant::Case& each) {
    const ListedProgram::Rule* const rule = each.rule ? &game_.program.rules[*each.rule] : nullptr;
    Terms changes = rule == nullptr ? Terms() : rule->arrears_changes(each.option);
    std::vector<Variable> set;
    for (const auto& [counter, change] : rule == nullptr ? std::map<std::size_t, ListedProgram::Change>()
                                                         : rule->options[each.option].changes) {
      if (change.sets) set.push_back({'c', counter});
      changes[{'c', counter}] = change.amount;
    }
    auto& rises = opt_rises_[offer];
    Facts facts;
    for (const auto& fact : node.facts) {
      const Terms& terms = forms_[fact.first];
      const std::optional<Rational>& rise = rise_by_opt(fact.first, offer, rises);
      if (!rise || std::ranges::any_of(set, [&](Variable counter) { return terms.contains(counter); }))
        continue;
      Rational& bound = facts.emplace_hint(facts.end(), fact.first, fact.second + *rise)->second;
      for (const auto& [variable, change] : changes) {
        if (const auto term = terms.find(variable); term != terms.end()) bound += change * term->second;
      }
    }
    return facts;
  }

  void check_case(const Node& node, const Packing& left, const Offer& offer,
                  const ListedInvariant::Case& each) {
    const ListedProgram::Option* const option =
        each.rule ? &game_.program.rules[*each.rule].options[each.option] : nullptr;
    const Packing wish = option == nullptr ? Packing(game_.kinds()) : option->packing;
    const Packing packing = game_.cut_and_topped_up(left, offer.lo, wish);
    require_at(each.edge.line, packing == game_.cut_and_topped_up(left, offer.hi, wish),
               "the packing changes within the range");
    const std::size_t state = option == nullptr ? node.state : option->next;
    Facts facts = facts_after(node, offer, each);
    Packing remainders = node.remainders;
    auto listed = each.shorts.begin();
    for (std::size_t kind = 0; kind < game_.kinds(); ++kind) {
      remainders[kind] = (remainders[kind] + (listed_.modulus - 1) * packing[kind]) % listed_.modulus;
      if (least(node.facts, {'x', kind}) >= packing[kind]) continue;
      require_at(each.edge.line, listed_.modulus == 1 && listed != each.shorts.end() && listed->first == kind,
                 "the policy may have too few items for this case");
      Facts short_facts = facts;
      for (auto& [form, bound] : short_facts) bound += rise_by_any_packing(form, left, offer.hi);
      tighten(short_facts, bounds_of_.at({'x', kind}).second, 0);
      check_edge(listed++->second, short_facts, state, Packing(game_.kinds()));
    }
    require_at(each.edge.line, listed == each.shorts.end(), "the policy is not short of that size");
    for (auto& [form, bound] : facts) bound += change_by(form, 'x', packing);
    check_edge(each.edge, facts, state, remainders);
  }

  const Lines& lines_;
  const RatioGame& game_;
  const ListedInvariant& listed_;
  std::vector<Terms> forms_;  // the listed ones, and those that the rules of the game need
  std::map<Terms, std::size_t> ids_;
  Facts always_;
  std::map<Variable, std::pair<std::size_t, std::size_t>>
      bounds_of_;                                     // for each x and y: its negative, and itself
  std::vector<std::vector<Comparison>> comparisons_;  // by rule
  std::map<Offer, std::map<std::size_t, std::optional<Rational>>> opt_rises_;
  std::map<std::tuple<std::size_t, Packing, Size>, Rational> any_rises_;
};

}  // namespace

void check_invariant(const Lines& lines, const RatioGame& game, const ListedInvariant& invariant) {
  InvariantCheck(lines, game, invariant).run();
}

}  // namespace gridbound::checker
