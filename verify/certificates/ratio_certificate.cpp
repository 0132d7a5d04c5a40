#include "verify/certificates/ratio_certificate.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "verify/certificates/certificate_writer.hpp"
#include "verify/certificates/tree_certificate.hpp"

namespace gridbound {
namespace {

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
    machine_.strategy ? write_strategy(*machine_.strategy) : write_automaton(*machine_.automaton);
    for (const Prices<Rational>& prices : proof.prices) {
      out_ << "prices";
      for (const auto* list : {&prices.alg, &prices.opt, &prices.thresholds}) {
        for (const Rational& price : *list) out_ << ' ' << price;
      }
      out_ << '\n';
    }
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

  void write_automaton(const Automaton& automaton) {
    out_ << "automaton\n";
    numbers_.resize(automaton.nodes.size());
    NodeId written = 0;
    for (const Machine::Region& region : machine_.phases.front()) {
      if (!region.nodes.empty()) out_ << "region\n";
      for (const NodeId id : region.nodes) {
        numbers_[id] = written++;
        out_ << "node" << listed(automaton.nodes[id].left) << ' ' << automaton.nodes[id].memory << '\n';
        for (const Automaton::Answer& answer : automaton.nodes[id].answers)
          out_ << "upto" << size(answer.bins.hi) << listed(answer.packing) << ' ' << answer.memory << '\n';
      }
    }
  }

  void write_strategy(const PhasedStrategy& strategy) {
    out_ << "strategy " << strategy.items_per_scale.text() << '\n';
    for (const PhasedStrategy::Phase& phase : strategy.phases) {
      out_ << "phase\n";
      for (const auto& [counter, amount] : phase.from)
        out_ << "from " << counter << ' ' << amount.text() << '\n';
      for (const PhasedStrategy::Rule& rule : phase.rules) {
        out_ << "rule" << size(rule.bins.lo) << size(rule.bins.hi) << ' ' << rule.gone << '\n';
        for (const auto& [share, packing, counted] : rule.options)
          out_ << "option " << share << listed(packing) << (counted ? " counted\n" : "\n");
      }
    }
  }

  void write_lap(const Lap<Rational>& lap, const Rational& amount, bool is_margin) {
    const Machine::Region& region = machine_.region(lap.step);
    out_ << (is_margin ? "margin " : "lap ") << amount;
    if (!is_margin) out_ << ' ' << machine_.step(lap.step).level;
    if (machine_.automaton) out_ << ' ' << numbers_[region.nodes[lap.node]];
    out_ << '\n';
    Machine::Index node = lap.node;
    for (const auto& bin : lap.bins) {
      out_ << "bin" << size(bin.size);
      for (const Machine::Region::Arc& arc : region.arcs) {
        if (arc.from != node || arc.move != bin.move) continue;
        node = arc.to;
        break;
      }
      if (machine_.automaton) out_ << ' ' << numbers_[region.nodes[node]];
      if (!is_margin)
        out_ << listed(bin.load == Lap<Rational>::kSkips ? Packing(machine_.kinds())
                                                         : machine_.loads[bin.load]);
      out_ << '\n';
    }
  }

  void write_family(const Family& family) {
    out_ << fmt::format("family {}\n", fmt::join(family.counts, " "));
    if (machine_.automaton) {
      for (const auto& [lap, amount] : family.laps) write_lap(lap, amount, false);
      return;
    }
    const std::vector<Stretch> stretches = stretches_of(machine_, family.chain);
    auto exit = family.chain.exits.begin();
    for (std::size_t at = 0; at < stretches.size(); ++at) {
      for (const Family::Amounts* laps : {&family.laps, &family.margin}) {
        for (const auto& [lap, amount] : *laps) {
          if (stretches[at].holds(machine_.step(lap.step))) write_lap(lap, amount, laps == &family.margin);
        }
      }
      if (!stretches[at].counter) break;
      const bool enters = stretches[at + 1].phase != stretches[at].phase;
      out_ << (enters ? "enter " : "gone ") << (enters ? *exit++ : *stretches[at].counter) << '\n';
    }
  }

  std::ostream& out_;
  const Machine& machine_;
  std::vector<NodeId> numbers_;  // by node: its place in the listing
};

}  // namespace

void write_certificate(std::ostream& out, const Machine& machine, const RatioProof& proof) {
  out << kCertificateHeader;
  RatioWriter(out, machine).write(proof);
}

void write_certificate(std::ostream& out, const ScaledTree& tree, const TreeProof& lower,
                       const Machine& machine, const RatioProof& upper) {
  out << kCertificateHeader << "optimal\n";
  write_tree_proof(out, tree, lower);
  RatioWriter(out, machine).write(upper);
}

}  // namespace gridbound
