#include "verify/certificates/coq_program.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "engine/ratio/invariant.hpp"
#include "verify/certificates/coq_setting.hpp"

namespace gridbound {
namespace {

// The checker in Coq has only whole numbers. So each form is multiplied until its factors are whole, and one
// with ALG − R·OPT until its bounds are too. The other forms take whole values, and their bounds are rounded
// down.
class CoqProgramWriter {
 public:
  CoqProgramWriter(std::ostream& out, const Machine& machine, const RatioProof& proof)
      : out_(out),
        machine_(machine),
        proof_(proof),
        invariant_(*proof.invariant),
        listing_(invariant_.listing()),
        first_arrears_(machine.program->first_arrears()),
        scales_(invariant_.forms.size(), 1) {
    for (Index form = 0; form < scales_.size(); ++form) {
      for (const auto& [index, factor] : invariant_.forms[form])
        make_whole(form, is_excess(index) ? weight_of(form) : factor);
    }
    for (const Index id : listing_.order) {
      for (const auto& [form, bound] : invariant_.facts_at(machine, id))
        make_whole(form, weight_of(form) == 0 ? 0 : bound);
    }
  }

  void write() {
    out_ << fmt::format("Definition the_rules : list rule :=\n  {}.\n\n",
                        list(
                            machine_.program->rules, [&](const auto& each) { return rule(each); }, ";\n   "));
    const std::string forms =
        define_list("forms", "form", scales_.size(), [&](Index id) { return form(id); });
    out_ << fmt::format("Definition f : positive -> form := numbered (0, []) ({}).\n\n", forms);
    const std::string sums = define_list("sums", "derivation", invariant_.sums.size(),
                                         [&](Index id) { return sum(invariant_.sums[id]); });
    out_ << fmt::format("Definition s : positive -> derivation := numbered (Sum (0, []) 0 []) ({}).\n\n",
                        sums);
    const std::string nodes = define_list("nodes", "node", listing_.order.size(),
                                          [&](Index at) { return node(listing_.order[at]); });

    const CoqSetting setting(machine_.instance, machine_.yardstick);
    for (const Size size : machine_.instance.sizes()) pair(size);
    pair(machine_.instance.max_bin());
    // The checker compares sums of at most three loads and a few sizes.
    const mpz_class wobble = mpz_class(std::max(widest_, std::abs(setting.lowest.b))) *
                             (3 * (setting.highest.a / setting.sizes.front().a) + 6);
    out_ << fmt::format(
        "\nDefinition the_game : setting :=\n  {}.\n\n"
        "Definition the_invariant : invariant :=\n  {{| tick := {}; free := {}; additive := {}; modulus := "
        "{};\n"
        "     always := {};\n     upkeeps := {};\n     starts := {}%positive; nodes := {} |}}.\n\n"
        "Lemma program_accepted : accepts_program the_game the_rules the_invariant = true.\n"
        "Proof. vm_cast_no_check (eq_refl true). Qed.\n\n",
        setting.record(1, proof_.upper, wobble, 2 * wobble + 1), setting.limit ? "(0, 1)" : "(1, 0)",
        machine_.any_proportion, coq_fraction(proof_.additive), machine_.chart.modulus,
        facts(invariant_.always),
        list(invariant_.upkeeps,
             [](const Invariant::Upkeep& each) { return fmt::format("s {}", each.sum + 1); }),
        list(invariant_.starts, [&](Index id) { return std::to_string(listing_.numbers[id] + 1); }), nodes);
  }

 private:
  using Index = Invariant::Index;
  // Coq reads a list by recursion, so long ones come in parts.
  static constexpr std::size_t kEntriesAtOnce = 100;

  template <class Entries, class Describe>
  static std::string list(const Entries& entries, Describe describe, const char* between = "; ") {
    std::vector<std::string> texts;
    texts.reserve(entries.size());
    for (const auto& entry : entries) texts.push_back(describe(entry));
    return fmt::format("[{}]", fmt::join(texts, between));
  }

  // Returns the expression for the whole list.
  std::string define_list(const char* name, const char* type, std::size_t size,
                          const std::function<std::string(Index)>& describe) {
    std::string whole;
    for (std::size_t first = 0; first < size; first += kEntriesAtOnce) {
      std::vector<std::string> texts;
      for (std::size_t at = first; at < std::min(size, first + kEntriesAtOnce); ++at)
        texts.push_back(describe(static_cast<Index>(at)));
      out_ << fmt::format("Definition {}_{} : list ({}) :=\n  [{}].\n", name, first + 1, type,
                          fmt::join(texts, ";\n   "));
      whole += fmt::format("{}_{} ++ ", name, first + 1);
    }
    return whole + "[]";
  }

  bool is_excess(std::size_t index) const {
    return index == invariant_.first_opt_variable + machine_.kinds();
  }

  // Coq's excess is ALG − R·OPT times the denominator of R.
  Rational weight_of(Index form) const {
    const auto& [index, factor] = *invariant_.forms[form].rbegin();
    return is_excess(index) ? Rational(factor / proof_.upper.get_den()) : Rational(0);
  }

  void make_whole(Index form, const Rational& number) {
    scales_[form] = lcm(scales_[form], number.get_den());
  }

  std::string pair(Size size) {
    const Affine written = machine_.yardstick.affine(size);
    widest_ = std::max(widest_, std::abs(written.b));
    return coq_pair(written);
  }

  std::string own_variable(std::size_t index) const {
    const std::size_t kinds = machine_.kinds();
    if (index < 2 * kinds) return fmt::format("{} {}", index < kinds ? "Left" : "Count", index % kinds);
    const std::size_t counter = index - 2 * kinds;
    if (counter < machine_.program->counters.size()) return fmt::format("Counter {}", counter);
    const auto rule = std::ranges::upper_bound(first_arrears_, counter) - 1;
    return fmt::format("Arrears {} {}", rule - first_arrears_.begin(), counter - *rule);
  }

  std::string quantity(std::size_t index) const {
    if (index >= invariant_.first_opt_variable)
      return fmt::format("Opt {}", index - invariant_.first_opt_variable);
    return index == machine_.kinds() && !machine_.any_proportion
               ? "Scale"
               : fmt::format("Own ({})", own_variable(index));
  }

  std::string rule(const CounterProgram::Rule& listed) {
    const auto condition = [&](const Condition& each) {
      return fmt::format("({}, {})", each.constant, list(each.factors, [&](const auto& term) {
                           return fmt::format("({}, {})", term.second, own_variable(term.first));
                         }));
    };
    const auto change = [](const CounterProgram::Change& each) {
      return fmt::format("Change {} {} {}", each.counter, each.sets, coq_number(each.amount));
    };
    const auto choice = [&](const CounterProgram::Option& each) {
      return fmt::format("Choice {} [{}] {} {}", each.share, fmt::join(each.packing, "; "),
                         list(each.changes, change), each.next);
    };
    return fmt::format("Rule {} {} {} {}\n     {}", listed.state, pair(listed.bins.lo), pair(listed.bins.hi),
                       list(listed.when, condition), list(listed.options, choice));
  }

  std::string form(Index id) const {
    Invariant::Form terms = invariant_.forms[id];
    std::erase_if(terms, [&](const auto& term) { return is_excess(term.first); });
    return fmt::format(
        "({}, {})", coq_number(weight_of(id) * scales_[id]), list(terms, [&](const auto& term) {
          return fmt::format("({}, {})", coq_number(term.second * scales_[id]), quantity(term.first));
        }));
  }

  std::string sum(const Invariant::Sum& listed) const {
    const auto times = [&](const auto& term) {
      return Rational(term.second * scales_[listed.form] / scales_[term.first]);
    };
    mpz_class divisor = 1;
    for (const auto& term : listed.terms) divisor = lcm(divisor, times(term).get_den());
    return fmt::format("Sum (f {}) {} {}", listed.form + 1, divisor.get_str(),
                       list(listed.terms, [&](const auto& term) {
                         return fmt::format("({}, f {})", coq_number(times(term) * divisor), term.first + 1);
                       }));
  }

  std::string bound(const Invariant::Fact& fact) const {
    const Rational scaled = fact.bound * scales_[fact.form];
    mpz_class whole;
    mpz_fdiv_q(whole.get_mpz_t(), scaled.get_num_mpz_t(), scaled.get_den_mpz_t());
    return coq_number(whole);
  }

  std::string facts(const std::vector<Invariant::Fact>& listed) const {
    return list(listed, [&](const Invariant::Fact& each) {
      return fmt::format("(f {}, {})", each.form + 1, bound(each));
    });
  }

  std::string edge(Invariant::Edge listed) const {
    if (listed.node == Invariant::kNone) return "Never";
    return fmt::format(
        "(To {} {})", listing_.numbers[listed.node] + 1,
        list(invariant_.sum_lists[listed.sums], [](Index id) { return fmt::format("s {}", id + 1); }));
  }

  std::string node(Index id) {
    const Invariant::Node& listed = invariant_.nodes[id];
    const std::string known = facts(invariant_.facts_at(machine_, id));
    if (listed.kind == Invariant::Node::Kind::kEnd) return fmt::format("Node 0 [] {} Stop", known);
    const Flowchart::Knowledge& where = invariant_.known_at(machine_, id);
    const Configuration remainders = machine_.chart.modulus > 1 ? where.remainders : Configuration();
    return fmt::format("Node {} [{}] {} ({})", where.state, fmt::join(remainders, "; "), known, step(listed));
  }

  std::string step(const Invariant::Node& listed) {
    if (listed.kind == Invariant::Node::Kind::kPass) return "Pass " + edge(listed.edges[0]);
    if (listed.kind == Invariant::Node::Kind::kFork)
      return fmt::format("Ask (f {}) {} {} {}", listed.question.form + 1, bound(listed.question),
                         edge(listed.edges[0]), edge(listed.edges[1]));
    const std::vector<Flowchart::Case>& cases = machine_.chart.nodes[listed.chart_node].cases;
    std::map<Size, std::vector<std::string>> ranges;
    for (std::size_t at = 0; at < cases.size();) {
      const Flowchart::Answer& answer = machine_.chart.answers[cases[at].answer];
      const std::string full = edge(listed.edges[at]);
      std::vector<std::string> shorts;
      for (++at; at < cases.size() && cases[at].short_of != Flowchart::kNone; ++at)
        shorts.push_back(fmt::format("({}%nat, {})", cases[at].short_of, edge(listed.edges[at])));
      const bool ruled = answer.rule != Flowchart::kNone;
      ranges[answer.bins.hi].push_back(fmt::format("Case {} {} {} [{}]",
                                                   ruled ? answer.rule : machine_.program->rules.size(),
                                                   ruled ? answer.option : 0, full, fmt::join(shorts, "; ")));
    }
    return "Bin " + list(
                        ranges,
                        [&](const auto& range) {
                          return fmt::format("({}, [{}])", pair(range.first), fmt::join(range.second, "; "));
                        },
                        ";\n     ");
  }

  std::ostream& out_;
  const Machine& machine_;
  const RatioProof& proof_;
  const Invariant& invariant_;
  Invariant::Listing listing_;
  std::vector<CounterProgram::Index> first_arrears_;
  std::vector<mpz_class> scales_;  // by form
  std::int64_t widest_ = 0;        // the largest |b| of a size that was written
};

}  // namespace

void write_coq_program(std::ostream& out, const Machine& machine, const RatioProof& proof) {
  CoqProgramWriter(out, machine, proof).write();
}

}  // namespace gridbound
