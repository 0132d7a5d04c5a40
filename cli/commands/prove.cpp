#include "adversaries/tree/prove.hpp"

#include <fmt/format.h>

#include "cli/certificate_file.hpp"
#include "cli/input/tree_file.hpp"
#include "cli/output/table.hpp"
#include "cli/problem.hpp"
#include "cli/system/files.hpp"
#include "cli/views/dot.hpp"
#include "verify/tree_certificate.hpp"

namespace gridbound::cli {
namespace {

struct Request {
  ScaledTree tree;
  Algorithms algorithms;
  std::string scale;  // "as S grows"
  std::optional<std::string> certificate;
  std::optional<std::string> dot;
};

std::string node_text(const ScaledTree::Node& node) {
  return node.amount ? batches_text({{*node.amount, node.written}}) : "then M";
}

// "3 x {S, S}, 2 x {2S-1}"
std::string shares_text(const ScaledTree& tree, const std::vector<Share>& shares, std::size_t node) {
  std::vector<std::string> parts;
  for (const Share& share : shares) {
    if (share.node != node) continue;
    std::vector<std::string> items;
    for (std::size_t kind = 0; kind < share.packing.size(); ++kind) {
      items.insert(items.end(), share.packing[kind], affine_text(tree.items()[kind].written));
    }
    parts.push_back(fmt::format("{} x {{{}}}", share.amount.get_str(), fmt::join(items, ", ")));
  }
  return parts.empty() ? "-" : fmt::format("{}", fmt::join(parts, ", "));
}

Json shares_json(const std::vector<Share>& shares, std::size_t node) {
  Json list = Json::array();
  for (const Share& share : shares) {
    if (share.node == node)
      list.push_back({{"amount", fraction_text(share.amount)}, {"packing", share.packing}});
  }
  return list;
}

std::string outcome_text(const ScaledTree& tree, const TreeProof& proof, std::size_t path) {
  const Rational alg = cost_on(tree, path, proof.algorithm.shares);
  const Rational& opt = proof.opt[path].value;
  return fmt::format("ALG {1}{0}, OPT {2}{0}, ratio {3}{4}", tree.size() ? "" : " S", alg.get_str(),
                     opt.get_str(), fraction_text(alg / opt),
                     proof.weights.empty() ? "" : ", weight " + fraction_text(proof.weights[path]));
}

void describe_path(const ScaledTree& tree, const TreeProof& proof, std::size_t path, Report& report) {
  Json json{{"alg", fraction_text(cost_on(tree, path, proof.algorithm.shares))},
            {"opt", fraction_text(proof.opt[path].value)}};
  Table table{{"bins", "OPT packs", "the best reply packs"}};
  for (const std::size_t node : tree.paths()[path]) {
    table.push_back({node_text(tree.nodes()[node]), shares_text(tree, proof.opt[path].shares, node),
                     shares_text(tree, proof.algorithm.shares, node)});
    json["batches"].push_back({{"bins", node_text(tree.nodes()[node])},
                               {"opt", shares_json(proof.opt[path].shares, node)},
                               {"alg", shares_json(proof.algorithm.shares, node)}});
  }
  report.json["paths"].push_back(std::move(json));
  report.text +=
      fmt::format("\npath {}: {}\n{}", path + 1, outcome_text(tree, proof, path), table_text(table));
}

void draw(const std::string& path, const ScaledTree& tree, const TreeProof& proof, const std::string& title) {
  Drawing drawing(title + "\nEdges show the algorithm's best reply");
  std::size_t finished = 0;
  for (const ScaledTree::Node& node : tree.nodes()) {
    const int id = node.amount ? drawing.add_node("give " + node_text(node), Drawing::Shape::kMove)
                               : drawing.add_node("bins of size M\n" + outcome_text(tree, proof, finished++),
                                                  Drawing::Shape::kEnd);
    if (node.parent)
      drawing.add_edge(static_cast<int>(*node.parent), id,
                       shares_text(tree, proof.algorithm.shares, *node.parent));
  }
  drawing.write(path);
}

void describe(const Request& request, const TreeProof& proof, Report& report) {
  const ScaledTree& tree = request.tree;
  std::vector<Batch> items;
  for (const ScaledTree::Item& item : tree.items()) items.push_back({item.amount, item.written});
  const std::string title = fmt::format(
      "items {} per unit of scale; M = {}\nForced on every {} algorithm{}: {} = {:.5f}", batches_text(items),
      affine_text(tree.nodes().back().written), proof.weights.empty() ? "deterministic" : "randomized",
      request.scale, fraction_text(proof.ratio()), proof.ratio().get_d());
  report.text = title + '\n';
  report.json["ratio"] = fraction_text(proof.ratio());
  for (const Rational& weight : proof.weights) report.json["weights"].push_back(fraction_text(weight));
  for (std::size_t path = 0; path < tree.paths().size(); ++path) describe_path(tree, proof, path, report);
  if (const auto path = request.certificate) {
    report.writes.emplace_back([=] {
      write_certificate_file(*path, [&](std::ostream& out) { write_certificate(out, tree, proof); });
    });
  }
  if (const auto path = request.dot) report.writes.emplace_back([=] { draw(*path, tree, proof, title); });
}

Report run(const Request& request, Budget& budget) {
  Report report;
  report.json["ratio"] = nullptr;
  budget.begin_stage("branching");
  const auto stopped =
      until_stopped([&] { describe(request, prove(request.tree, request.algorithms, budget), report); });
  if (stopped) report.mark_stopped(*stopped);
  return report;
}

Task prepare(const Arguments& arguments) {
  const std::string& path =
      arguments.only_operand("a batch tree, such as examples/adversaries/four-thirds.toml");
  const std::optional<Size> size = arguments.integer("size", 2, kMaxS);
  const std::string text = read_text(path);
  const ScaledTree tree = blaming(path, [&] { return parse_tree(text).scaled(size); });
  const std::string scale = size ? fmt::format(" at S={}", *size) : (tree.size() ? "" : " as S grows");
  const Request request{tree,
                        arguments.has("randomized") ? Algorithms::kRandomized : Algorithms::kDeterministic,
                        scale, output_path(arguments, "certificate"), output_path(arguments, "dot")};
  return [request](Budget& budget) { return run(request, budget); };
}

}  // namespace

Command prove_command() {
  return {"prove",
          "Prove what a batch tree forces at every scale.",
          "FILE [FLAGS]",
          {{"size", "N", "prove the bound for this S (default: the limit as S grows)", 'S'},
           {"randomized", "", "find weights on the paths, and prove a bound for randomized algorithms"},
           certificate_option(),
           dot_option("the tree")},
          {"examples/adversaries/four-thirds.toml",
           "examples/adversaries/four-thirds.toml -S 100 --certificate tree.cert"},
          prepare,
          true};
}

}  // namespace gridbound::cli
