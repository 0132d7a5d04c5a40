#include "api/views/tree_plot.hpp"

#include <fmt/format.h>

#include "adversaries/tree/play.hpp"

namespace gridbound::api {
namespace {

struct TreeBox {
  std::vector<std::string> lines;
  std::vector<TreeBox> branches;

  double width() const {
    double widest = 0;
    for (const std::string& line : lines) widest = std::max(widest, text_width(line));
    return widest + 1.2;
  }
  // Side by side, with all below it.
  double spread() const {
    double sum = 0;
    for (const TreeBox& branch : branches) sum += branch.spread();
    return std::max(width() + 0.8, sum);
  }
};

TreeBox box_after(const ScaledTree& tree, std::optional<std::size_t> node,
                  const std::function<std::vector<std::string>(std::size_t)>& lines_of) {
  TreeBox box;
  for (;; node = batches_after(tree, node).front()) {
    if (node) std::ranges::copy(lines_of(*node), std::back_inserter(box.lines));
    if (batches_after(tree, node).size() != 1) break;
  }
  if (box.lines.empty()) box.lines = {"start"};
  for (const std::size_t next : batches_after(tree, node))
    box.branches.push_back(box_after(tree, next, lines_of));
  return box;
}

// Returns its lower edge.
double draw_box(Canvas& canvas, const TreeBox& box, Canvas::Point corner) {
  Canvas inside{std::min(box.width(), canvas.width - corner.x), 0.25};
  for (const std::string& line : box.lines) inside.add_lines(line, inside.width / 2, Canvas::Anchor::kCentre);
  inside.height += 0.25;
  inside.layers = {{{"#000000", box.branches.empty() ? "#F9E7BF" : "#BFDCEC"},
                    {rectangle({0, 0}, {inside.width, inside.height})}}};
  canvas.add(inside, corner);
  return corner.y + inside.height;
}

void draw_downwards(Canvas& canvas, const TreeBox& box, double middle, double top) {
  constexpr double kEdgeHeight = 1.8;
  const double bottom = draw_box(canvas, box, {middle - box.width() / 2, top});
  double left = middle;
  for (const TreeBox& branch : box.branches) left -= branch.spread() / 2;
  for (const TreeBox& branch : box.branches) {
    canvas.layers.push_back(
        {{"#000000"}, {{{middle, bottom}, {left + branch.spread() / 2, bottom + kEdgeHeight}}}});
    draw_downwards(canvas, branch, left + branch.spread() / 2, bottom + kEdgeHeight);
    left += branch.spread();
  }
}

void draw_indented(Canvas& canvas, const TreeBox& box, double left) {
  const double indent = left < canvas.width / 2 ? 1.8 : 0.1;
  const double bottom = draw_box(canvas, box, {left, canvas.height + 0.5});
  for (const TreeBox& branch : box.branches) {
    const double y = canvas.height + 1.4;
    canvas.layers.push_back(
        {{"#000000"}, {{{left + indent / 2, bottom}, {left + indent / 2, y}, {left + indent, y}}}});
    draw_indented(canvas, branch, left + indent);
  }
}

}  // namespace

Plot::Panel tree_panel(const std::string& title, const ScaledTree& tree,
                       const std::function<std::vector<std::string>(std::size_t)>& lines_of) {
  return [title, root = box_after(tree, std::nullopt, lines_of)](double width, double /*flatness*/) {
    Canvas canvas{width, 0.3};
    canvas.add_lines(title, width / 2, Canvas::Anchor::kCentre);
    root.spread() <= width ? draw_downwards(canvas, root, width / 2, canvas.height + 0.5)
                           : draw_indented(canvas, root, 1);
    canvas.height += 0.8;
    return canvas;
  };
}

Plot::Panel tree_panel(const std::string& title, const TreeWords& words, const TreeProof& proof) {
  return tree_panel(title, words.tree, [&](std::size_t node) {
    std::vector<std::string> lines{words.batch(node)};
    for (std::size_t path = 0; path < words.tree.paths().size(); ++path) {
      if (words.tree.paths()[path].back() != node) continue;
      lines.push_back(fmt::format(
          "path {}: {}", path + 1,
          fraction_text(cost_on(words.tree, path, proof.algorithm.shares) / proof.opt[path].value)));
      if (!proof.weights.empty()) lines.push_back("weight " + fraction_text(proof.weights[path]));
    }
    return lines;
  });
}

}  // namespace gridbound::api
