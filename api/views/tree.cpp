#include "api/views/tree.hpp"

#include <fmt/format.h>

#include "api/formats/tree_file.hpp"

namespace gridbound::api {

std::string TreeWords::amounts() const {
  std::vector<Batch> all;
  for (const ScaledTree::Item& item : tree.items()) all.push_back({item.amount, item.written});
  return batches_text(all, units);
}

std::string TreeWords::items() const {
  return fmt::format("items {} per unit of scale; {}", amounts(), bins());
}

std::string TreeWords::bins() const {
  return "M = " + units.text(tree.nodes().back().written) +
         (tree.min_bin() ? "; bins from " + units.text(tree.min_bin()->written) : "");
}

std::string TreeWords::scale(bool at_given_size) const {
  if (tree.size()) return at_given_size ? fmt::format(" at S={}", *tree.size()) : "";
  return units.epsilon ? " as ε shrinks" : " as S grows";
}

std::string TreeWords::premise(const std::string& items, bool at_given_size) const {
  return fmt::format("Let there be {}, and let bins have sizes {}up to M = {}{}.", items,
                     tree.min_bin() ? "from " + units.text(tree.min_bin()->written) + ' ' : "",
                     units.text(tree.nodes().back().written),
                     (tree.size() ? "" : ". Take the limit") + scale(at_given_size));
}

std::string TreeWords::contents(const Packing& packing) const {
  std::vector<std::string> sizes;
  for (std::size_t kind = 0; kind < packing.size(); ++kind)
    sizes.insert(sizes.end(), packing[kind], units.text(tree.items()[kind].written));
  return fmt::format("{{{}}}", fmt::join(sizes, ", "));
}

std::string TreeWords::batch(std::size_t node) const {
  const ScaledTree::Node& bins = tree.nodes()[node];
  return bins.amount ? batches_text({{*bins.amount, bins.written}}, units) : "then M";
}

std::string TreeWords::shares(const std::vector<Share>& all, std::size_t node) const {
  std::vector<std::string> parts;
  for (const Share& share : all) {
    if (share.node == node) parts.push_back(share.amount.get_str() + " x " + contents(share.packing));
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

Document TreeWords::paths(const TreeProof& proof, const std::string& word) const {
  Document text;
  for (std::size_t path = 0; path < tree.paths().size(); ++path)
    text +=
        fmt::format("{} {}: {}\n", word, path + 1, outcome(proof, path)) + Document(path_table(proof, path));
  return text;
}

}  // namespace gridbound::api
