#include "verify/certificates/certificate_writer.hpp"

#include <fmt/format.h>

#include "engine/game/adversary_strategy.hpp"
#include "engine/policies/policy_graph.hpp"

namespace gridbound {
namespace {

std::string counts(const Configuration& items) {
  return fmt::format("{}", fmt::join(items, ","));
}

void write_header(std::ostream& out, const Instance& instance, const std::string& claim) {
  out << kCertificateHeader << "items";
  for (std::size_t kind = 0; kind < instance.kinds(); ++kind) {
    out << fmt::format(" {}x{}", instance.counts()[kind], instance.sizes()[kind]);
  }
  out << fmt::format("\nmax-bin {}\n", instance.max_bin());
  if (instance.min_bin() > 1) out << fmt::format("min-bin {}\n", instance.min_bin());
  out << fmt::format("additive {}\nclaim {}\n", instance.additive(), claim);
}

void write_algorithm(std::ostream& out, const PolicyGraph& graph) {
  out << fmt::format("algorithm {}\n", graph.size());
  for (NodeId node = 0; node < graph.size() && out; ++node) {
    std::string line = fmt::format("{} left {} bins", node, counts(graph.items(node)));
    graph.for_each_edge(node, [&](const PolicyGraph::Edge& edge) {
      fmt::format_to(std::back_inserter(line), " {}-{}:{}", edge.bins.lo, edge.bins.hi, edge.target);
    });
    out << line << '\n';
  }
}

void write_adversary(std::ostream& out, const AdversaryStrategy& adversary) {
  const Lattice lattice(adversary.instance());
  out << fmt::format("adversary {}\n", adversary.size());
  for (NodeId id = 0; id < adversary.size() && out; ++id) {
    const AdversaryStrategy::Node& node = adversary.graph()[id];
    std::string line = fmt::format("{} left {} plans", id, counts(lattice.items(node.items)));
    for (const ConfigId plan : adversary.plans(id)) line += ' ' + counts(lattice.items(plan));
    if (node.items != 0) line += fmt::format(" bin {} replies", node.bin);
    adversary.for_each_reply(id, [&](NodeId target, std::span<const AdversaryStrategy::Origin> origins) {
      line += fmt::format(" {}", target);
      for (const auto& origin : origins)
        line += fmt::format("{}{}", &origin == origins.data() ? ':' : ',', origin.plan);
    });
    out << line << '\n';
  }
}

std::string claim_of(const Solution& solution) {
  const auto& [lower, upper] = solution.proven;
  if (!solution.algorithm) return "lower " + lower.text();
  if (!solution.adversary) return "upper " + upper.text();
  return lower == upper ? "value " + lower.text() : fmt::format("interval {} {}", lower.text(), upper.text());
}

}  // namespace

void write_certificate(std::ostream& out, const Instance& instance, const Solution& solution) {
  write_header(out, instance, claim_of(solution));
  if (solution.algorithm) write_algorithm(out, *solution.algorithm);
  if (solution.adversary) write_adversary(out, *solution.adversary);
  out << "end\n";
}

void write_certificate(std::ostream& out, const PolicyGraph& policy, const Replay& witness) {
  const Instance& instance = policy.instance();
  write_header(out, instance, "worst " + witness.ratio.text());
  write_algorithm(out, policy);
  out << fmt::format("witness {}\n", witness.bins.length());
  Configuration left = instance.counts();
  BinStream stream(witness.bins, instance.max_bin());
  for (std::int64_t at = 0; at < witness.bins.length(); ++at) {
    if (at < std::ssize(witness.opt.packings)) left = without(left, witness.opt.packings[at]);
    out << fmt::format("bin {} opt {}\n", stream.next(), counts(left));
  }
  out << "end\n";
}

}  // namespace gridbound
