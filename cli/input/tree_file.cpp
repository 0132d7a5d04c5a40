#include "cli/input/tree_file.hpp"

#include <fmt/format.h>

#include "cli/input/toml.hpp"

namespace gridbound::cli {
namespace {

std::vector<Batch> batches_of(const toml::node& node, Affine max_bin) {
  return blaming(line_of(node), [&] {
    std::string text = scalar_text(node);
    std::vector<Batch> batches;
    for (const WrittenRun& run : parse_runs(text)) {
      batches.push_back(
          {Rational(run.amount.numerator(), run.amount.denominator()), affine_of(run.size, max_bin)});
    }
    return batches;
  });
}

}  // namespace

ScaledTree TreeFile::scaled(std::optional<Size> size) const {
  try {
    return {tree, size};
  } catch (const TreeError& error) {
    const bool on_path = error.part == TreeError::Part::kPaths && error.path < path_lines.size();
    throw InputError(
        (on_path ? path_lines[error.path] : part_lines.at(static_cast<std::size_t>(error.part))) + ": " +
        error.what());
  }
}

TreeFile parse_tree(const std::string& text) {
  const toml::table table = parse_toml(text);
  const Entries entries = entries_of(table, {"version", "items", "max_bin", "paths"});
  const auto required = [&](const std::string& key) -> const toml::node& {
    if (const toml::node* node = find_entry(entries, key)) return *node;
    throw InputError(
        fmt::format("line {}: the file ends without {}", std::ranges::count(text, '\n') + 1, key));
  };
  const toml::node& items = required("items");
  const toml::node& max_bin = required("max_bin");
  const toml::node& paths = required("paths");

  TreeFile file{{}, {line_of(items), line_of(max_bin), line_of(paths)}, {}};
  file.tree.max_bin =
      blaming(line_of(max_bin), [&] { return affine_of(parse_size(scalar_text(max_bin)), std::nullopt); });
  file.tree.items = batches_of(items, file.tree.max_bin);
  if (!paths.is_array())
    throw InputError(line_of(paths) + R"(: paths must be a list, such as ["1 x 2S, 2 x S"])");
  for (const toml::node& path : *paths.as_array()) {
    file.tree.paths.push_back(batches_of(path, file.tree.max_bin));
    file.path_lines.push_back(line_of(path));
  }
  return file;
}

std::string tree_text(const BatchTree& tree, const std::string& comment) {
  std::string text = fmt::format("# {}\nversion = 1\nitems = \"{}\"\nmax_bin = \"{}\"\npaths = [\n", comment,
                                 batches_text(tree.items), affine_text(tree.max_bin));
  for (const std::vector<Batch>& path : tree.paths) text += fmt::format("  \"{}\",\n", batches_text(path));
  return text + "]\n";
}

Affine affine_of(const WrittenSize& size, std::optional<Affine> max_bin) {
  if (size.m != 0 && !max_bin) throw InputError("M cannot be used to define itself");
  const Affine unit = max_bin.value_or(Affine{});
  const Wide a = size.s + Wide{size.m} * unit.a;
  const Wide b = size.constant + Wide{size.m} * unit.b;
  if (std::max({a, -a, b, -b}) > kMaxSize)
    throw InputError(fmt::format("a size is larger than {}", kMaxSize));
  return {static_cast<Size>(a), static_cast<Size>(b)};
}

std::string affine_text(Affine size) {
  if (size.a == 0) return std::to_string(size.b);
  return (size.a == 1 ? "S" : fmt::format("{}S", size.a)) + (size.b == 0 ? "" : fmt::format("{:+}", size.b));
}

std::string batches_text(const std::vector<Batch>& batches) {
  std::vector<std::string> parts;
  parts.reserve(batches.size());
  for (const Batch& batch : batches)
    parts.push_back(batch.amount.get_str() + " x " + affine_text(batch.size));
  return fmt::format("{}", fmt::join(parts, ", "));
}

}  // namespace gridbound::cli
