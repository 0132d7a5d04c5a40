#include <fmt/format.h>

#include "api/commands/curve.hpp"
#include "api/views/curve.hpp"
#include "api/views/curve_plot.hpp"
#include "api/views/latex.hpp"
#include "api/views/tree_plot.hpp"

namespace gridbound::api {
namespace {

constexpr const char* kForcedHeading = "ratio at least";

TreeWords first_tree(const TreeCurveRequest& request) {
  return {request.trees.front().shape(), request.units};
}

std::string linear_items_text(const TreeCurveRequest& request) {
  const auto& items = request.trees.front().shape().items();
  return fmt::format("s items of size {} and ℓ of size {}", request.units.text(items[0].written),
                     request.units.text(items[1].written));
}

std::string times_text(const Amounts& factors, const std::string& what) {
  const std::string sum = sum_text(factors);
  return (sum.find(' ') == std::string::npos ? sum : '(' + sum + ')') + " x " + what;
}

std::string linear_batch_text(const LinearTree& tree, std::size_t node, const Units& units) {
  const ScaledTree::Node& bins = tree.shape().nodes()[node];
  return bins.amount ? times_text(tree.factors(node), units.text(bins.written)) : "then M";
}

Table linear_path_table(const TreeCurveRequest& request, const TreeCurve::ProvenPiece& proven,
                        std::size_t path) {
  const LinearTree& tree = request.trees[proven.tree];
  Table table{{"bins", "OPT packs"}};
  const auto amounts = proven.opt_amounts(path);
  for (const std::size_t node : tree.shape().paths()[path]) {
    std::vector<std::string> parts;
    for (const auto& [key, both] : amounts) {
      if (key.first == node)
        parts.push_back(times_text(proven.piece.sum_with(both), first_tree(request).contents(key.second)));
    }
    table.push_back({linear_batch_text(tree, node, request.units),
                     parts.empty() ? "-" : fmt::format("{}", fmt::join(parts, ", "))});
  }
  return table;
}

Document tree_curve_proof(const TreeCurveResult& result) {
  constexpr std::size_t kMostPieces = 12;
  Document text;
  if (!result.curve.is_complete()) text += "\nHere " + gaps_text(result.curve);
  for (const TreeCurve::ProvenPiece& proven : result.pieces) {
    if (result.pieces.size() > kMostPieces)
      return text + fmt::format("\nThe certificate has its {} proofs.\n", result.pieces.size());
    const ScaledTree& shape = result.request.trees[proven.tree].shape();
    text += fmt::format("\nFor {}, the adversary is {}.\n", slopes_text({proven.piece}),
                        verbatim(result.request.names[proven.tree]));
    for (std::size_t path = 0; path < proven.opt.size(); ++path) {
      const Amounts cost = proven.piece.sum_with(
          {cost_on(shape, path, proven.opt[path][0]), cost_on(shape, path, proven.opt[path][1])});
      text += fmt::format("\npath {}: OPT pays {}{}\n", path + 1,
                          sum_text(rational(1, result.request.units.per_one) * cost),
                          shape.size() || result.request.units.epsilon ? "" : ", in units of S") +
              Document(linear_path_table(result.request, proven, path));
    }
  }
  return text;
}

Plot linear_trees_plot(const TreeCurveRequest& request) {
  Plot plot;
  for (std::size_t at = 0; at < request.trees.size(); ++at) {
    const LinearTree& tree = request.trees[at];
    plot.panels.push_back(tree_panel(
        verbatim(request.names[at]) + ", for " + slopes_text({{tree.from(), tree.to(), {}}, true, true}),
        tree.shape(),
        [&](std::size_t node) { return std::vector{linear_batch_text(tree, node, request.units)}; }));
  }
  return plot;
}

}  // namespace

std::string text_of(const TreeCurveResult& result) {
  const TreeCurveRequest& request = result.request;
  const TreeWords words = first_tree(request);
  return (fmt::format("{}; {}\nForced on every {} algorithm{}:\n\n", linear_items_text(request), words.bins(),
                      name_of(request.algorithms), words.scale(request.at_given_size)) +
          Document(curve_table(result.curve, kForcedHeading)) + tree_curve_proof(result))
      .text();
}

Json json_of(const TreeCurveResult& result) {
  return {{"results", Json::array({curve_json(result.curve)})}};
}

std::string latex_of(const TreeCurveResult& result) {
  const TreeCurveRequest& request = result.request;
  const std::string statement =
      fmt::format("{}{}the competitive ratio of every {} online algorithm is at least ",
                  first_tree(request).premise(linear_items_text(request), request.at_given_size),
                  scope_text(result.curve), name_of(request.algorithms));
  return latex_fragment(latex_theorem(latex_line(statement) + curve_latex(result.curve, kForcedHeading)) +
                        latex_if_tikz(linear_trees_plot(request).tikz()) +
                        latex_of(tree_curve_proof(result)));
}

void write_plot(const std::string& path, const TreeCurveResult& result, const Budget& budget) {
  const TreeCurveRequest& request = result.request;
  const TreeWords words = first_tree(request);
  Plot plot = curve_plot(
      linear_items_text(request) + "; " + words.bins() + words.scale(request.at_given_size),
      {{fmt::format("forced on every {} algorithm", name_of(request.algorithms)), result.curve}}, false);
  std::ranges::copy(linear_trees_plot(request).panels, std::back_inserter(plot.panels));
  write_plot(path, plot, budget);
}

}  // namespace gridbound::api
