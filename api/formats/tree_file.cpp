#include "api/formats/tree_file.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "api/formats/doubts.hpp"
#include "api/formats/linear_runs.hpp"
#include "api/formats/notation.hpp"
#include "api/formats/toml.hpp"

namespace gridbound::api {
namespace {

constexpr int kLatestTreeVersion = 2;

template <class Make>
auto with_its_line(const TreeFile& file, Make make) {
  try {
    return make();
  } catch (const TreeError& error) {
    const bool on_path = error.part == TreeError::Part::kPaths && error.path < file.path_lines.size();
    throw RequestError(
        (on_path ? file.path_lines[error.path] : file.part_lines.at(static_cast<std::size_t>(error.part))) +
        ": " + error.what());
  }
}

}  // namespace

void TreeFile::require_numbers() const {
  if (factors)
    throw RequestError(part_lines[0] + ": its amounts are written with s and l, which needs " +
                       field("curve") + ", or prove with " + field("small") + " and " + field("large"));
}

ScaledTree TreeFile::scaled(std::optional<Size> size) const {
  require_numbers();
  return with_its_line(*this, [&] { return ScaledTree(tree, size); });
}

LinearTree TreeFile::linear(std::optional<Size> size) const {
  if (!factors)
    throw RequestError(part_lines[0] + ": " + field("curve") +
                       R"( needs amounts that are written with s and l, as in items = "s x S, l x L")");
  return with_its_line(*this, [&] { return LinearTree(tree, *factors, size); });
}

ScaledTree TreeFile::at_counts(Proportion counts, std::optional<Size> size) const {
  const LinearTree whole = linear(size);
  const bool is_low = counts < whole.from();
  if (!is_low && counts <= whole.to()) return whole.at(counts.counts());
  const Proportion end = is_low ? whole.from() : whole.to();
  throw InputError(fmt::format("these counts make an amount negative; the tree needs ℓ/s {} {}",
                               is_low ? "≥" : "≤", rational(end.large, end.small).get_str()));
}

TreeFile parse_tree(const std::string& text, const Budget& budget) {
  const toml::table table = parse_toml(text, kLatestTreeVersion);
  const Entries entries = entries_of(table, {"version", "items", "max_bin", "min_bin", "paths"});
  const toml::node& items = required_entry(entries, "items", text);
  const toml::node& max_bin = required_entry(entries, "max_bin", text);
  const toml::node& paths = required_entry(entries, "paths", text);
  const toml::node* const min_bin = find_entry(entries, "min_bin");
  if (!paths.is_array())
    throw InputError(line_of(paths) + R"(: paths must be a list, such as ["1 x 2S, 2 x S"])");
  TreeFile file{
      {},
      {},
      {line_of(items), line_of(max_bin), line_of(paths), min_bin != nullptr ? line_of(*min_bin) : ""},
      {},
      {}};

  const bool is_linear = blaming(line_of(items), [&] { return has_linear_amounts(scalar_text(items)); });

  // The first pass finds the units, and the second converts to them.
  for (const bool converts : {false, true}) {
    const auto convert = [&](const WrittenSize& size, std::optional<Affine> largest) {
      file.units.admit(size);
      return converts ? file.units.affine(size, largest) : Affine{};
    };
    const auto read_size = [&](const toml::node& node, std::optional<Affine> largest) {
      return blaming(line_of(node), [&] { return convert(parse_size(scalar_text(node)), largest); });
    };
    LinearTree::Factors factors;
    const auto read_batches = [&](const toml::node& node) {
      return blaming(line_of(node), [&] {
        std::vector<Batch> batches;
        if (is_linear) {
          std::vector<Amounts>& own = factors.emplace_back();
          for (const LinearRun& run : parse_linear_runs(scalar_text(node), budget)) {
            own.push_back(run.factors);
            batches.push_back({1, convert(run.size, file.tree.max_bin)});
          }
          return batches;
        }
        for (const WrittenBatch& batch : parse_batches(scalar_text(node), budget))
          batches.push_back({batch.amount, convert(batch.size, file.tree.max_bin)});
        for (const std::string& doubt : doubts_about(converts ? scalar_text(node) : "", 0, budget))
          file.warnings.push_back(line_of(node) + ": " + doubt);
        return batches;
      });
    };
    file.tree = {{}, read_size(max_bin, std::nullopt), {}, {}};
    file.tree.items = read_batches(items);
    if (min_bin != nullptr) file.tree.min_bin = read_size(*min_bin, file.tree.max_bin);
    for (const toml::node& path : *paths.as_array()) file.tree.paths.push_back(read_batches(path));
    if (!is_linear) continue;
    if (factors[0] == std::vector<Amounts>{{0, 1}, {1, 0}}) {
      std::ranges::reverse(file.tree.items);
    } else if (factors[0] != std::vector<Amounts>{{1, 0}, {0, 1}}) {
      throw InputError(line_of(items) +
                       R"(: the items must be s of one size and l of another, as in "s x S, l x L")");
    }
    file.factors.emplace(factors.begin() + 1, factors.end());
  }
  for (const toml::node& path : *paths.as_array()) file.path_lines.push_back(line_of(path));
  return file;
}

TreeFile read_tree(const std::string& path, const Budget& budget) {
  const std::string text = read_text(path, budget);
  return blaming(path, [&] { return parse_tree(text, budget); });
}

std::string tree_text(const BatchTree& tree, const Units& units, const std::string& comment) {
  std::string text = fmt::format("# {}\nversion = 1\nitems = \"{}\"\nmax_bin = \"{}\"\n", comment,
                                 batches_text(tree.items, units), units.text(tree.max_bin));
  if (tree.min_bin) text += fmt::format("min_bin = \"{}\"\n", units.text(*tree.min_bin));
  text += "paths = [\n";
  for (const std::vector<Batch>& path : tree.paths)
    text += fmt::format("  \"{}\",\n", batches_text(path, units));
  return text + "]\n";
}

std::string batches_text(const std::vector<Batch>& batches, const Units& units) {
  std::vector<std::string> parts;
  for (const Batch& batch : batches) parts.push_back(batch.amount.get_str() + " x " + units.text(batch.size));
  return fmt::format("{}", fmt::join(parts, ", "));
}

}  // namespace gridbound::api
