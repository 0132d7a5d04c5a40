#include "verify/certificates/tree_certificate.hpp"

#include <fmt/format.h>

#include "verify/certificates/certificate_writer.hpp"

namespace gridbound {

void write_certificate(std::ostream& out, const ScaledTree& tree, const TreeProof& proof) {
  out << kCertificateHeader;
  write_tree_proof(out, tree, proof);
}

void write_tree_proof(std::ostream& out, const ScaledTree& tree, const TreeProof& proof) {
  const auto size_text = [](Affine size) { return fmt::format("size {} {}", size.a, size.b); };
  out << "tree " << (tree.size() ? std::to_string(*tree.size()) : "limit") << '\n';
  for (const ScaledTree::Item& item : tree.items())
    out << "item " << item.amount << ' ' << size_text(item.written) << '\n';
  out << "max-bin " << size_text(tree.nodes().back().written) << '\n';
  if (tree.min_bin()) out << "min-bin " << size_text(tree.min_bin()->written) << '\n';
  out << "claim " << (proof.weights.empty() ? "deterministic " : "randomized ")
      << fraction_text(proof.ratio()) << '\n';

  // Batches count from 1, and 0 is the start. The last node of each path, in order, is its closing batch.
  for (std::size_t id = 0; id < tree.nodes().size(); ++id) {
    const ScaledTree::Node& node = tree.nodes()[id];
    out << "batch " << id + 1 << " after " << (node.parent ? *node.parent + 1 : 0);
    if (node.amount) {
      out << " amount " << *node.amount << ' ' << size_text(node.written) << '\n';
    } else {
      out << " closing\n";
    }
  }
  for (std::size_t path = 0; path < tree.paths().size(); ++path) {
    out << "path " << tree.paths()[path].back() + 1;
    if (!proof.weights.empty()) out << " weight " << proof.weights[path];
    out << '\n';
    for (const auto& [node, packing, amount] : proof.opt[path].shares) {
      out << "opt " << node + 1 << ' ' << amount << fmt::format(" {}\n", fmt::join(packing, ","));
    }
  }
  for (const ProofStep& step : proof.algorithm.proof) {
    out << (step.split ? fmt::format("split {}", *step.split + 1) : "leaf");
    for (const Rational& number : step.dual) out << ' ' << number;
    out << '\n';
  }
  out << "end\n";
}

}  // namespace gridbound
