#include "adversaries/tree/batch_tree.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "engine/model/packings.hpp"

namespace gridbound {
namespace {

using Part = TreeError::Part;

bool mentions_s(const BatchTree& tree) {
  const auto any = [](const std::vector<Batch>& batches) {
    return std::ranges::any_of(batches, [](const Batch& batch) { return batch.size.a != 0; });
  };
  return tree.max_bin.a != 0 || tree.min_bin.value_or(Affine{}).a != 0 || any(tree.items) ||
         std::ranges::any_of(tree.paths, any);
}

}  // namespace

ScaledTree::ScaledTree(const BatchTree& tree, std::optional<Size> size)
    : size_(size || mentions_s(tree) ? size : 2), max_bin_(scaled(tree.max_bin, Part::kMaxBin, 0)) {
  if (tree.min_bin) min_bin_ = {*tree.min_bin, scaled(*tree.min_bin, Part::kMinBin, 0)};
  if (min_bin_ && min_bin_->size > max_bin_)
    throw TreeError(Part::kMinBin, 0, "min_bin is larger than max_bin");
  for (const auto& [amount, written] : tree.items) {
    if (amount == 0) continue;
    const Affine item = scaled(written, Part::kItems, 0);
    if (item > max_bin_) throw TreeError(Part::kItems, 0, "an item is larger than max_bin");
    auto place = std::ranges::lower_bound(items_, item, {}, &Item::size);
    if (place == items_.end() || place->size != item) place = items_.insert(place, {0, written, item});
    place->amount += amount;
    if (items_.size() > kMaxSizes)
      throw TreeError(Part::kItems, 0, fmt::format("there are more than {} sizes", kMaxSizes));
  }
  if (items_.empty()) throw TreeError(Part::kItems, 0, "there are no items");
  if (tree.paths.empty() || tree.paths.size() > kMaxPaths) {
    throw TreeError(Part::kPaths, kMaxPaths, fmt::format("there must be from 1 to {} paths", kMaxPaths));
  }
  for (std::size_t path = 0; path < tree.paths.size(); ++path) {
    std::optional<std::size_t> last;
    for (const auto& [amount, written] : tree.paths[path]) {
      if (amount != 0) last = node_after(last, amount, written, path);
    }
    paths_.push_back(way_to(node_after(last, std::nullopt, tree.max_bin, path)));
  }
}

Affine ScaledTree::scaled(Affine written, Part part, std::size_t path) const {
  const Wide value = size_ ? Wide{written.a} * *size_ + written.b : written.a;
  if (!size_ && written.a == 0) {
    throw TreeError(part, path, "a size without S vanishes as S grows; write it with S, or give -S");
  }
  if (value < 1 || value > kMaxSize || std::max(std::abs(written.a), std::abs(written.b)) > kMaxSize) {
    throw TreeError(part, path, fmt::format("a size is not from 1 to {}", kMaxSize));
  }
  return {static_cast<Size>(value), size_ ? 0 : written.b};
}

std::size_t ScaledTree::node_after(std::optional<std::size_t> parent, const std::optional<Rational>& amount,
                                   Affine written, std::size_t path) {
  const Affine size = scaled(written, Part::kPaths, path);
  if (size > max_bin_) throw TreeError(Part::kPaths, path, "a bin is larger than max_bin");
  if (min_bin_ && size < min_bin_->size) throw TreeError(Part::kPaths, path, "a bin is smaller than min_bin");
  for (std::size_t node = 0; amount && node < nodes_.size(); ++node) {
    if (nodes_[node].parent == parent && nodes_[node].amount == amount && nodes_[node].size == size)
      return node;
  }
  if (amount && nodes_.size() - paths_.size() == kMaxBatches) {
    throw TreeError(Part::kPaths, path, fmt::format("the tree has more than {} batches", kMaxBatches));
  }
  std::vector<Affine> sizes;
  for (const Item& item : items_) sizes.push_back(item.size);
  nodes_.push_back({parent, amount, written, size, fitting_packings(sizes, size, kMaxPackings - packings_)});
  packings_ += nodes_.back().packings.size();
  if (packings_ > kMaxPackings) {
    throw TreeError(
        amount ? Part::kPaths : Part::kMaxBin, path,
        fmt::format("the batches have more than {} packings in all; use fewer sizes or smaller bins",
                    kMaxPackings));
  }
  return nodes_.size() - 1;
}

std::vector<std::size_t> ScaledTree::way_to(std::size_t node) const {
  std::vector<std::size_t> way;
  for (std::optional<std::size_t> at = node; at; at = nodes_[*at].parent) way.insert(way.begin(), *at);
  return way;
}

ScaledTree ScaledTree::with_amounts(const std::vector<Rational>& items,
                                    const std::vector<Rational>& batches) const {
  ScaledTree other = *this;
  for (std::size_t kind = 0; kind < items_.size(); ++kind) other.items_[kind].amount = items.at(kind);
  for (std::size_t node = 0; node < nodes_.size(); ++node) {
    if (nodes_[node].amount) other.nodes_[node].amount = batches.at(node);
  }
  return other;
}

BatchTree theorem_tree() {
  const Affine small{1, 0};
  const Affine large{2, -1};
  const Batch opening{1, {2, 0}};
  return {{{2, small}, {1, large}}, {4, -3}, {{opening, {2, large}}, {opening, {2, small}}}};
}

}  // namespace gridbound
