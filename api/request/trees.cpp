#include "api/request/trees.hpp"

#include <algorithm>

#include "api/formats/notation.hpp"
#include "api/request/problem.hpp"

namespace gridbound::api {

TreeFile read_tree(const std::string& path, const Arguments& arguments) {
  TreeFile file = read_tree(path, *arguments.budget);
  arguments.warn(path, file.warnings);
  const auto least = arguments.get("min-bin", [&](const std::string& text) {
    if (canonical_name(text) != "largest") return file.units.affine(parse_size(text), file.tree.max_bin);
    return file.tree.items.empty() ? file.tree.max_bin
                                   : std::ranges::max(file.tree.items, {}, &Batch::size).size;
  });
  if (least) {
    file.tree.min_bin = least;
    file.part_lines.back() = field("min-bin");
  }
  return file;
}

TreeCurveRequest read_linear_trees(const std::vector<std::string>& paths, std::optional<Size> size,
                                   const Arguments& arguments) {
  TreeCurveRequest request{{}, paths, Algorithms::kDeterministic, {}, size.has_value()};
  const auto game_of = [](const LinearTree& tree, const Units& units) {
    const ScaledTree& shape = tree.shape();
    return std::tuple(shape.size(), shape.items()[0].size, shape.items()[1].size, shape.nodes().back().size,
                      shape.min_bin().value_or(ScaledTree::Bound{}).size, units.per_one, units.epsilon);
  };
  for (const std::string& path : paths) {
    const TreeFile file = read_tree(path, arguments);
    refuse_size_with_epsilon(size, file.units);
    request.trees.push_back(blaming(path, [&] { return file.linear(size); }));
    if (request.trees.size() == 1) request.units = file.units;
    if (game_of(request.trees.back(), file.units) != game_of(request.trees.front(), request.units))
      throw InputError(path + ": it has other sizes or other bounds on bins than " + paths.front());
  }
  return request;
}

}  // namespace gridbound::api
