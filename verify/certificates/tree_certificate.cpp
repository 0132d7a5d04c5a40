#include "verify/certificates/tree_certificate.hpp"

#include <fmt/format.h>

#include "verify/certificates/curve_parts.hpp"

namespace gridbound {
namespace {

std::string tree_size_text(Affine size) {
  return fmt::format("size {} {}", size.a, size.b);
}

void write_tree_setting(std::ostream& out, const ScaledTree& tree) {
  out << "tree " << (tree.size() ? std::to_string(*tree.size()) : "limit") << '\n';
  for (const ScaledTree::Item& item : tree.items())
    out << "item " << item.amount << ' ' << tree_size_text(item.written) << '\n';
  out << "max-bin " << tree_size_text(tree.nodes().back().written) << '\n';
  if (tree.min_bin()) out << "min-bin " << tree_size_text(tree.min_bin()->written) << '\n';
}

// Batches count from 1, and 0 is the start. The trees have one shape, and each gives an amount.
void write_batches(std::ostream& out, const std::vector<ScaledTree>& trees) {
  for (std::size_t id = 0; id < trees.front().nodes().size(); ++id) {
    const ScaledTree::Node& node = trees.front().nodes()[id];
    out << "batch " << id + 1 << " after " << (node.parent ? *node.parent + 1 : 0);
    if (!node.amount) {
      out << " closing\n";
      continue;
    }
    out << " amount ";
    for (const ScaledTree& tree : trees) out << tree.nodes()[id].amount.value() << ' ';
    out << tree_size_text(node.written) << '\n';
  }
}

void write_steps(std::ostream& out, const std::vector<ProofStep>& steps) {
  for (const ProofStep& step : steps) {
    out << (step.split ? fmt::format("split {}", *step.split + 1) : "leaf");
    for (const Rational& number : step.dual) out << ' ' << number;
    out << '\n';
  }
  out << "end\n";
}

void write_tree_piece(std::ostream& out, const LinearTree& tree, const TreeCurve::ProvenPiece& proven) {
  write_tree_setting(out, tree.at({1, 1}));
  out << piece_lines(proven.piece, " deterministic");
  write_batches(out, {tree.at(proven.piece.from.counts()), tree.at(proven.piece.to.counts())});
  for (std::size_t path = 0; path < proven.opt.size(); ++path) {
    out << "path " << tree.shape().paths()[path].back() + 1 << '\n';
    for (const auto& [key, both] : proven.opt_amounts(path))
      out << "opt " << key.first + 1 << ' ' << both[0] << ' ' << both[1]
          << fmt::format(" {}\n", fmt::join(key.second, ","));
  }
  write_steps(out, proven.steps);
}

}  // namespace

void write_certificate(std::ostream& out, const ScaledTree& tree, const TreeProof& proof) {
  out << kCertificateHeader;
  write_tree_proof(out, tree, proof);
}

void write_certificate(std::ostream& out, const std::vector<LinearTree>& trees, const TreeCurve& curve) {
  write_curve(
      out, curve,
      [&](const TreeCurve::ProvenPiece& piece) { write_tree_piece(out, trees[piece.tree], piece); },
      [&](Proportion at, const TreeCurve::ProvenPoint& point) {
        write_tree_proof(out, trees[point.tree].at(at.counts()), point.proof);
      });
}

void write_tree_proof(std::ostream& out, const ScaledTree& tree, const TreeProof& proof) {
  write_tree_setting(out, tree);
  out << "claim " << (proof.weights.empty() ? "deterministic " : "randomized ")
      << fraction_text(proof.ratio()) << '\n';
  write_batches(out, {tree});
  for (std::size_t path = 0; path < tree.paths().size(); ++path) {
    out << "path " << tree.paths()[path].back() + 1;
    if (!proof.weights.empty()) out << " weight " << proof.weights[path];
    out << '\n';
    for (const auto& [node, packing, amount] : proof.opt[path].shares) {
      out << "opt " << node + 1 << ' ' << amount << fmt::format(" {}\n", fmt::join(packing, ","));
    }
  }
  write_steps(out, proof.algorithm.proof);
}

}  // namespace gridbound
