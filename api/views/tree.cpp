#include "api/views/tree.hpp"

#include <fmt/format.h>

#include "api/formats/tree_file.hpp"

namespace gridbound::api {

std::string TreeWords::items() const {
  std::vector<Batch> all;
  for (const ScaledTree::Item& item : tree.items()) all.push_back({item.amount, item.written});
  return fmt::format("items {} per unit of scale; M = {}{}", batches_text(all, units),
                     units.text(tree.nodes().back().written),
                     tree.min_bin() ? "; bins from " + units.text(tree.min_bin()->written) : "");
}

std::string TreeWords::batch(std::size_t node) const {
  const ScaledTree::Node& bins = tree.nodes()[node];
  return bins.amount ? batches_text({{*bins.amount, bins.written}}, units) : "then M";
}

std::string TreeWords::shares(const std::vector<Share>& all, std::size_t node) const {
  std::vector<std::string> parts;
  for (const Share& share : all) {
    if (share.node != node) continue;
    std::vector<std::string> contents;
    for (std::size_t kind = 0; kind < share.packing.size(); ++kind) {
      contents.insert(contents.end(), share.packing[kind], units.text(tree.items()[kind].written));
    }
    parts.push_back(fmt::format("{} x {{{}}}", share.amount.get_str(), fmt::join(contents, ", ")));
  }
  return parts.empty() ? "-" : fmt::format("{}", fmt::join(parts, ", "));
}

std::string TreeWords::outcome(const TreeProof& proof, std::size_t path) const {
  const Rational alg = cost_on(tree, path, proof.algorithm.shares);
  const Rational& opt = proof.opt[path].value;
  return fmt::format("ALG {1}{0}, OPT {2}{0}, ratio {3}{4}", tree.size() || units.epsilon ? "" : " S",
                     units.number(alg), units.number(opt), fraction_text(alg / opt),
                     proof.weights.empty() ? "" : ", weight " + fraction_text(proof.weights[path]));
}

Table TreeWords::path_table(const TreeProof& proof, std::size_t path) const {
  Table table{{"bins", "OPT packs", "the best reply packs"}};
  for (const std::size_t node : tree.paths()[path])
    table.push_back(
        {batch(node), shares(proof.opt[path].shares, node), shares(proof.algorithm.shares, node)});
  return table;
}

}  // namespace gridbound::api
