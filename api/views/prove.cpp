#include <fmt/format.h>

#include <algorithm>

#include "api/commands/prove.hpp"
#include "api/views/dot.hpp"
#include "api/views/latex.hpp"
#include "api/views/tree_plot.hpp"

namespace gridbound::api {
namespace {

std::string title_of(const ProveResult& result) {
  const ProveRequest& request = result.request;
  const TreeWords words{request.tree, request.units};
  return fmt::format(
      "{}\nForced on every {} algorithm{}: {}", words.items(), name_of(request.algorithms),
      words.scale(request.at_given_size),
      result.proof ? ratio_text(result.proof->ratio())
                   : "from " + ratio_text(result.proven.lower) + " to " + ratio_text(result.proven.upper));
}

Json shares_json(const std::vector<Share>& shares, std::size_t node) {
  Json list = Json::array();
  for (const Share& share : shares) {
    if (share.node == node)
      list.push_back({{"amount", fraction_text(share.amount)}, {"packing", share.packing}});
  }
  return list;
}

// When the adversary goes from a fork to this batch, and what OPT has done by then.
std::string branch_text(const ProveResult& result, std::size_t node) {
  const TreeWords words{result.request.tree, result.request.units};
  const TreeProof& proof = result.proof.value();
  const std::vector<std::size_t> way = words.tree.way_to(words.tree.nodes()[node].parent.value());
  const auto packed = [&](const std::vector<Share>& shares) {
    std::vector<std::string> parts;
    for (const std::size_t before : way) parts.push_back(words.shares(shares, before));
    return fmt::format("{}", fmt::join(parts, "; "));
  };
  std::string text;
  for (const auto& [reply, is_best, fork] : result.forks) {
    const auto branch = std::ranges::find(fork.branches, node, &Fork::Branch::node);
    if (!proof.weights.empty() || branch == fork.branches.end() ||
        branch->forces < fork.branches[fork.taken].forces)
      continue;
    text += fmt::format("taken after {}{}: forces {}\n ", is_best ? "the best reply, " : "", packed(reply),
                        fraction_text(branch->forces));
  }
  for (std::size_t path = 0; path < proof.opt.size(); ++path) {
    if (std::ranges::count(words.tree.paths()[path], node) == 0) continue;
    text += fmt::format("on path {}, OPT has packed {}\n ", path + 1, packed(proof.opt[path].shares));
  }
  return text;
}

}  // namespace

std::string text_of(const ProveResult& result) {
  const TreeWords words{result.request.tree, result.request.units};
  return title_of(result) + '\n' + (result.proof ? words.paths(*result.proof, "\npath").text() : "");
}

std::string latex_of(const ProveResult& result) {
  const ProveRequest& request = result.request;
  const TreeWords words{request.tree, request.units};
  const TreeProof& proof = result.proof.value();
  const std::string statement =
      fmt::format("{} No {} online algorithm has a competitive ratio below {}.",
                  words.premise("items in the proportions " + words.amounts(), request.at_given_size),
                  name_of(request.algorithms), proof.ratio().get_str());
  const std::string method =
      "The adversary gives the bins of one of these paths, per unit of scale. " +
      std::string(proof.weights.empty() ? "Where they part, it takes the one that forces the most."
                                        : "It draws the path by the weights.") +
      " The best reply is that of an algorithm which may split batches into fractions.\n";
  return latex_fragment(latex_theorem(latex_line(statement)) + latex_of(method) +
                        latex_if_tikz(Plot{"", {tree_panel("", words, proof)}}.tikz()) +
                        latex_of(words.paths(proof, "Path")));
}

void write_plot(const std::string& path, const ProveResult& result, const Budget& budget) {
  const std::string title = title_of(result);
  const std::size_t end = title.find('\n');
  write_plot(path,
             Plot{title.substr(0, end),
                  {tree_panel(title.substr(end + 1), {result.request.tree, result.request.units},
                              result.proof.value())}},
             budget);
}

Json json_of(const ProveResult& result) {
  if (!result.proof)
    return {{"ratio", nullptr},
            {"lower", fraction_text(result.proven.lower)},
            {"upper", fraction_text(result.proven.upper)}};
  const TreeWords words{result.request.tree, result.request.units};
  const TreeProof& proof = *result.proof;
  Json json{{"ratio", fraction_text(proof.ratio())}};
  for (const Rational& weight : proof.weights) json["weights"].push_back(fraction_text(weight));
  for (std::size_t path = 0; path < words.tree.paths().size(); ++path) {
    Json row{{"alg", fraction_text(cost_on(words.tree, path, proof.algorithm.shares) / words.units.per_one)},
             {"opt", fraction_text(proof.opt[path].value / words.units.per_one)}};
    for (const std::size_t node : words.tree.paths()[path]) {
      row["batches"].push_back({{"bins", words.batch(node)},
                                {"opt", shares_json(proof.opt[path].shares, node)},
                                {"alg", shares_json(proof.algorithm.shares, node)}});
    }
    json["paths"].push_back(std::move(row));
  }
  return json;
}

void write_drawing(const std::string& path, const ProveResult& result) {
  const TreeWords words{result.request.tree, result.request.units};
  const ScaledTree& tree = words.tree;
  const TreeProof& proof = result.proof.value();
  Drawing drawing(title_of(result) + (proof.weights.empty()
                                          ? "\nAt a fork the adversary takes the branch that forces the most"
                                          : "\nThe adversary draws a path by the weights"));
  std::size_t finished = 0;
  for (std::size_t id = 0; id < tree.nodes().size(); ++id) {
    const ScaledTree::Node& node = tree.nodes()[id];
    std::vector<std::size_t> paths;
    for (std::size_t at = 0; at < tree.paths().size(); ++at) {
      if (std::ranges::count(tree.paths()[at], id) > 0) paths.push_back(at);
    }
    std::string label = (node.amount ? "give " + words.batch(id) : "bins of size M") +
                        "\nbest reply: " + words.shares(proof.algorithm.shares, id);
    if (paths.size() == 1) label += "\nOPT: " + words.shares(proof.opt[paths[0]].shares, id);
    if (!node.amount) label += fmt::format("\npath {}: {}", finished + 1, words.outcome(proof, finished));
    finished += node.amount ? 0 : 1;
    const int box = drawing.add_node(label, node.amount ? Drawing::Shape::kMove : Drawing::Shape::kEnd);
    if (node.parent)
      drawing.add_edge(static_cast<int>(*node.parent), box,
                       batches_after(tree, node.parent).size() > 1 ? branch_text(result, id) : "");
  }
  drawing.write(path);
}

}  // namespace gridbound::api
