#include "verify/certificates/ratio_certificate.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "engine/ratio/invariant.hpp"
#include "verify/certificates/curve_parts.hpp"
#include "verify/certificates/tree_certificate.hpp"

namespace gridbound {
namespace {

class RatioWriter {
 public:
  // Within a curve, `last` is the policy of the part before, if there is one.
  RatioWriter(std::ostream& out, const Machine& machine, const CounterProgram* last = nullptr)
      : out_(out), machine_(machine), last_(last) {}

  void write(const RatioProof& proof) {
    write_setting();
    out_ << fmt::format("proportions {}\nclaim {} {} additive {}\n",
                        machine_.any_proportion ? "any" : "fixed", fraction_text(proof.lower),
                        fraction_text(proof.upper), proof.additive.get_str());
    write_upper(*proof.invariant);
    if (proof.family) write_family(proof.family->run_counts, proof.family->run);
    out_ << "end\n";
  }

  void write(const RatioCurve::ProvenPiece& proven) {
    is_piece_ = true;
    write_setting();
    out_ << piece_lines(proven.piece, "");
    write_upper(proven.invariant);
    if (proven.family) write_family(proven.family->counts, proven.family->run);
    out_ << "end\n";
  }

 private:
  void write_setting() {
    const Instance& instance = machine_.instance;
    out_ << (machine_.yardstick.is_limit() ? "ratio limit\n" : "ratio 1\n");
    for (std::size_t kind = 0; kind < instance.kinds(); ++kind)
      out_ << "item " << (is_piece_ ? 1 : instance.counts()[kind]) << size(instance.sizes()[kind]) << '\n';
    out_ << "max-bin" << size(instance.max_bin()) << '\n';
    if (instance.min_bin() > 1) out_ << "min-bin" << size(instance.min_bin()) << '\n';
  }

  void write_upper(const Invariant& invariant) {
    const CounterProgram& program = *machine_.program;
    if (last_ != nullptr && last_->rules == program.rules && last_->states == program.states &&
        last_->counters == program.counters) {
      out_ << "program same\n";
    } else {
      write_program(program);
    }
    write_forms(invariant);
    write_nodes(invariant);
  }

  std::string size(Size value) const {
    const Affine written =
        machine_.yardstick.is_limit() ? machine_.yardstick.affine(value) : Affine{0, value};
    return fmt::format(" size {} {}", written.a, written.b);
  }

  static std::string listed(const Packing& packing) { return fmt::format(" {}", fmt::join(packing, ",")); }

  // In a form, the first count is the scale unless the proportions are free.
  std::string variable(std::size_t index, const Invariant* invariant = nullptr) const {
    const std::size_t kinds = machine_.kinds();
    const std::size_t first_arrears = machine_.program->counter_variable(machine_.program->counters.size());
    if (index < kinds) return fmt::format("x{}", index);
    if (index < 2 * kinds)
      return invariant != nullptr && !machine_.any_proportion ? "t" : fmt::format("n{}", index - kinds);
    if (invariant == nullptr || index < first_arrears) return fmt::format("c{}", index - 2 * kinds);
    if (index < invariant->first_opt_variable) return fmt::format("a{}", index - first_arrears);
    const std::size_t of_opt = index - invariant->first_opt_variable;
    if (of_opt < kinds) return fmt::format("y{}", of_opt);
    return is_piece_ ? fmt::format("w{}", of_opt - kinds) : "w";
  }

  void write_program(const CounterProgram& program) {
    out_ << fmt::format("program {} {}\n", program.states, program.counters.size());
    for (const CounterProgram::Rule& rule : program.rules) {
      out_ << "rule " << rule.state << size(rule.bins.lo) << size(rule.bins.hi) << '\n';
      for (const Condition& condition : rule.when) {
        out_ << "when " << condition.constant;
        for (const auto& [index, factor] : condition.factors) out_ << ' ' << factor << '*' << variable(index);
        out_ << '\n';
      }
      for (const CounterProgram::Option& option : rule.options) {
        out_ << "option " << option.share << listed(option.packing) << ' ' << option.next;
        for (const auto& [counter, amount, sets] : option.changes)
          out_ << (sets ? " set " : " add ") << counter << ' ' << amount;
        out_ << '\n';
      }
    }
  }

  void write_forms(const Invariant& invariant) {
    out_ << "modulus " << machine_.chart.modulus << '\n';
    for (const Invariant::Form& form : invariant.forms) {
      out_ << "form";
      for (const auto& [index, factor] : form) out_ << ' ' << factor << '*' << variable(index, &invariant);
      out_ << '\n';
    }
    for (const Invariant::Sum& sum : invariant.sums) {
      out_ << "sum " << sum.form;
      for (const auto& [form, times] : sum.terms) out_ << ' ' << times << '*' << form;
      out_ << '\n';
    }
    for (const auto& [form, bound] : invariant.always) out_ << "always " << form << ' ' << bound << '\n';
    for (const auto& [rule, option, sum] : invariant.upkeeps)
      out_ << fmt::format("upkeep {} {} {}\n", rule, option, sum);
  }

  void write_nodes(const Invariant& invariant) {
    listing_ = invariant.listing();
    for (const Invariant::Index start : invariant.starts) out_ << "start " << listing_.numbers[start] << '\n';
    for (const Invariant::Index id : listing_.order) {
      const bool is_end = invariant.nodes[id].kind == Invariant::Node::Kind::kEnd;
      out_ << "node " << (is_end ? 0 : invariant.known_at(machine_, id).state)
           << listed(is_end ? Packing(machine_.kinds()) : invariant.known_at(machine_, id).remainders);
      for (const auto& [form, bound] : invariant.facts_at(machine_, id)) out_ << ' ' << form << ':' << bound;
      write_step(invariant, invariant.nodes[id]);
    }
  }

  void write_step(const Invariant& invariant, const Invariant::Node& node) {
    const auto edge = [&](std::size_t at) {
      const auto [target, sums] = node.edges[at];
      if (target == Invariant::kNone) return std::string("never\n");
      return fmt::format("to {}{}{}\n", listing_.numbers[target],
                         invariant.sum_lists[sums].empty() ? "" : " ",
                         fmt::join(invariant.sum_lists[sums], " "));
    };
    if (node.kind == Invariant::Node::Kind::kEnd) {
      std::vector<Invariant::Index> forms = invariant.holdings[node.holding];
      forms.resize(!is_piece_ ? 0 : (forms[0] == forms[1] ? 1 : 2));
      out_ << fmt::format("\nstop{}{}\n", is_piece_ ? " " : "", fmt::join(forms, " "));
    }
    if (node.kind == Invariant::Node::Kind::kPass) out_ << "\npass " << edge(0);
    if (node.kind == Invariant::Node::Kind::kFork)
      out_ << "\nfork " << node.question.form << ' ' << node.question.bound << "\nyes " << edge(0) << "no "
           << edge(1);
    if (node.kind != Invariant::Node::Kind::kBin) return;
    out_ << "\nbin\n";
    Size last = 0;
    for (std::size_t at = 0; at < node.edges.size(); ++at) {
      const Flowchart::Case& each = machine_.chart.nodes[node.chart_node].cases[at];
      const Flowchart::Answer& answer = machine_.chart.answers[each.answer];
      if (std::exchange(last, answer.bins.hi) != answer.bins.hi) out_ << "upto" << size(last) << '\n';
      if (each.short_of != Flowchart::kNone) {
        out_ << "short " << each.short_of << ' ' << edge(at);
      } else {
        out_ << (answer.rule == Flowchart::kNone ? "case none "
                                                 : fmt::format("case {} {} ", answer.rule, answer.option))
             << edge(at);
      }
    }
  }

  // Writes the word unless it has been, and returns its number.
  std::size_t write_word(const Word& word) {
    if (const auto known = words_.find(&word); known != words_.end()) return known->second;
    std::string line = "word";
    for (const auto& [times, part] : word.parts) line += fmt::format(" {}*{}", times, write_word(*part));
    if (word.bin) {
      line = "bin" + size(word.bin->size) +
             listed(word.bin->load == Machine::kNone ? Packing(machine_.kinds())
                                                     : machine_.loads.packings[word.bin->load]);
    }
    const auto [entry, fresh] = word_lines_.try_emplace(line, word_lines_.size());
    if (fresh) out_ << line << '\n';
    return words_[&word] = entry->second;
  }

  static std::string listed(const Growing& times) {
    return ' ' + times.slope.get_str() + ' ' + times.offset.get_str();
  }
  static std::string listed(const PieceFamily::Times& times) {
    return ' ' + times.slopes[0].get_str() + listed(Growing{times.slopes[1], times.offset});
  }

  template <class Times>
  void write_family(const std::vector<Times>& counts, const std::vector<std::pair<Times, SharedWord>>& run) {
    out_ << "family";
    for (const Times& count : counts) out_ << listed(count);
    out_ << '\n';
    for (const auto& [times, word] : run) write_word(*word);
    for (const auto& [times, word] : run) out_ << "give" << listed(times) << ' ' << write_word(*word) << '\n';
  }

  std::ostream& out_;
  const Machine& machine_;
  const CounterProgram* last_;
  bool is_piece_ = false;
  Invariant::Listing listing_;
  std::map<const Word*, std::size_t> words_;
  std::map<std::string, std::size_t> word_lines_;
};

}  // namespace

void write_certificate(std::ostream& out, const Machine& machine, const RatioProof& proof) {
  out << kSecondCertificateHeader;
  RatioWriter(out, machine).write(proof);
}

void write_certificate(std::ostream& out, const RatioCurve& curve) {
  const CounterProgram* last = nullptr;
  const auto write = [&](const Machine& machine, const auto& proof) {
    RatioWriter(out, machine, std::exchange(last, machine.program.get())).write(proof);
  };
  write_curve(
      out, curve, [&](const RatioCurve::ProvenPiece& piece) { write(*curve.machine, piece); },
      [&](Proportion /*at*/, const RatioCurve::ProvenPoint& point) { write(*point.machine, point.proof); });
}

void write_certificate(std::ostream& out, const ScaledTree& tree, const TreeProof& lower,
                       const Machine& machine, const RatioProof& upper) {
  out << kSecondCertificateHeader << "optimal\n";
  write_tree_proof(out, tree, lower);
  RatioWriter(out, machine).write(upper);
}

}  // namespace gridbound
