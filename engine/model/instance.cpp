#include "engine/model/instance.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <numeric>

namespace gridbound {

Instance::Instance(std::vector<ItemKind> items, Size max_bin, Cost additive)
    : max_bin_(max_bin), additive_(additive) {
  if (max_bin < 1 || max_bin > kMaxSize) throw InputError(fmt::format("M must be from 1 to {}", kMaxSize));
  std::ranges::sort(items, {}, &ItemKind::size);
  std::int64_t total = 0;
  for (const auto& [count, size] : items) {
    if (count < 0) throw InputError("an item count is negative");
    if (size < 1 || size > kMaxSize) throw InputError(fmt::format("a size must be from 1 to {}", kMaxSize));
    if (count > 0 && size > max_bin) {
      throw InputError(fmt::format("an item of size {} is larger than M = {}", size, max_bin));
    }
    total += count;
    if (total > kMaxItems) throw InputError(fmt::format("there are more than {} items", kMaxItems));
    if (sizes_.empty() || sizes_.back() != size) {
      sizes_.push_back(size);
      counts_.push_back(0);
    }
    counts_.back() += count;
  }
  if (total == 0) throw InputError("there are no items");
  if (additive != 0) *this = with_additive(additive);
}

Instance Instance::restricted(Count small, Count large, Size size, Cost additive) {
  if (size < 2 || size > kMaxSize / 4) throw InputError(fmt::format("S must be from 2 to {}", kMaxSize / 4));
  return {{{small, size}, {large, 2 * size - 1}}, 4 * size - 3, additive};
}

Instance Instance::with_counts(const Configuration& counts) const {
  std::vector<ItemKind> items;
  for (std::size_t kind = 0; kind < kinds(); ++kind) items.push_back({counts.at(kind), sizes_[kind]});
  return Instance(std::move(items), max_bin_).with_additive(additive_).with_min_bin(min_bin_);
}

Instance Instance::with_additive(Cost additive) const {
  if (additive < 0 || additive >= volume(counts_)) {
    throw InputError(fmt::format(
        "the additive constant must be at least 0 and below the items' total size, {}", volume(counts_)));
  }
  Instance changed = *this;
  changed.additive_ = additive;
  return changed;
}

Instance Instance::with_min_bin(Size min_bin) const {
  if (min_bin < 1 || min_bin > max_bin_)
    throw InputError(fmt::format("the smallest bin must be from 1 to M = {}", max_bin_));
  Instance changed = *this;
  changed.min_bin_ = min_bin;
  return changed;
}

Size Instance::first_bin() const {
  std::size_t kind = 0;
  while (counts_[kind] == 0) ++kind;
  return std::max(min_bin_, sizes_[kind]);
}

Cost Instance::volume(const Configuration& items) const {
  return std::inner_product(sizes_.begin(), sizes_.end(), items.begin(), Cost{0});
}

bool Instance::fits(const Configuration& items, Size space) const {
  for (std::size_t kind = 0; kind < kinds(); ++kind) {
    if (items[kind] > 0) return sizes_[kind] <= space;
  }
  return false;
}

bool Instance::has_paper_sizes() const {
  return kinds() == 2 && sizes_[1] == 2 * sizes_[0] - 1 && max_bin_ <= 4 * sizes_[0] - 3;
}

bool Instance::is_restricted() const {
  return has_paper_sizes() && max_bin_ == 4 * sizes_[0] - 3 && min_bin_ <= sizes_[0];
}

Count item_count(const Configuration& items) {
  return std::accumulate(items.begin(), items.end(), Count{0});
}

Configuration without(Configuration items, const Packing& packing) {
  for (std::size_t kind = 0; kind < items.size(); ++kind) items[kind] -= packing[kind];
  return items;
}

}  // namespace gridbound
