#include "api/request/trees.hpp"

#include <algorithm>

#include "api/formats/notation.hpp"

namespace gridbound::api {

TreeFile read_tree(const std::string& path, const Arguments& arguments) {
  TreeFile file = read_tree(path);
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

}  // namespace gridbound::api
