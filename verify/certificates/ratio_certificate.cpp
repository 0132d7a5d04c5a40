#include "verify/certificates/ratio_certificate.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "engine/ratio/invariant.hpp"
#include "verify/certificates/tree_certificate.hpp"

namespace gridbound {
namespace {

constexpr const char* kRatioHeader = "gridbound-certificate 2\n";

class RatioWriter {
 public:
  RatioWriter(std::ostream& out, const Machine& machine) : out_(out), machine_(machine) {}

  void write(const RatioProof& proof) {
    const Instance& instance = machine_.instance;
    out_ << (machine_.yardstick.is_limit() ? "ratio limit\n" : "ratio 1\n");
    for (std::size_t kind = 0; kind < instance.kinds(); ++kind)
      out_ << "item " << instance.counts()[kind] << size(instance.sizes()[kind]) << '\n';
    out_ << "max-bin" << size(instance.max_bin()) << '\n';
    if (instance.min_bin() > 1) out_ << "min-bin" << size(instance.min_bin()) << '\n';
    out_ << fmt::format("proportions {}\nclaim {} {} additive {}\n",
                        machine_.any_proportion ? "any" : "fixed", fraction_text(proof.lower),
                        fraction_text(proof.upper), proof.additive.get_str());
    write_program(*machine_.program);
    write_forms(*proof.invariant);
    write_nodes(*proof.invariant);
    if (proof.family) write_family(*proof.family);
    out_ << "end\n";
  }

 private:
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
    return index < invariant->first_opt_variable + kinds
               ? fmt::format("y{}", index - invariant->first_opt_variable)
               : "w";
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
      out_ << "node " << (id == 0 ? 0 : invariant.known_at(machine_, id).state)
           << listed(id == 0 ? Packing(machine_.kinds()) : invariant.known_at(machine_, id).remainders);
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
    if (node.kind == Invariant::Node::Kind::kEnd) out_ << "\nstop\n";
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

  void write_family(const Family& family) {
    out_ << "family";
    for (const auto& [slope, offset] : family.run_counts) out_ << ' ' << slope << ' ' << offset;
    out_ << '\n';
    for (const auto& [times, word] : family.run) write_word(*word);
    for (const auto& [times, word] : family.run)
      out_ << "give " << times.slope << ' ' << times.offset << ' ' << write_word(*word) << '\n';
  }

  std::ostream& out_;
  const Machine& machine_;
  Invariant::Listing listing_;
  std::map<const Word*, std::size_t> words_;
  std::map<std::string, std::size_t> word_lines_;
};

}  // namespace

void write_certificate(std::ostream& out, const Machine& machine, const RatioProof& proof) {
  out << kRatioHeader;
  RatioWriter(out, machine).write(proof);
}

void write_certificate(std::ostream& out, const ScaledTree& tree, const TreeProof& lower,
                       const Machine& machine, const RatioProof& upper) {
  out << kRatioHeader << "optimal\n";
  write_tree_proof(out, tree, lower);
  RatioWriter(out, machine).write(upper);
}

}  // namespace gridbound
