#include "engine/model/lattice.hpp"

#include <fmt/core.h>

namespace gridbound {

Lattice::Lattice(const Instance& instance, std::uint64_t limit) {
  constexpr Wide kCountable = Wide{1} << 100U;
  Wide total = 1;
  for (const Count count : instance.counts()) {
    strides_.push_back(static_cast<ConfigId>(total));
    if (total < kCountable) total *= count + 1;
  }
  if (total > limit) {
    throw InputError(fmt::format("the items have {}{} configurations, and the limit is {}; use fewer items",
                                 total < kCountable ? "" : "at least ", total, limit));
  }
  size_ = static_cast<ConfigId>(total);
}

Configuration Lattice::items(ConfigId id) const {
  Configuration items(strides_.size());
  for (std::size_t kind = strides_.size(); kind-- > 0;) {
    items[kind] = static_cast<Count>(id / strides_[kind]);
    id %= strides_[kind];
  }
  return items;
}

std::vector<std::vector<ConfigId>> Lattice::levels(const Budget& budget) const {
  std::vector<std::vector<ConfigId>> all(item_count(items(full())) + 1);
  for (ConfigId config = 0; config < size_; ++config) {
    if (config % 65536 == 0) budget.check();
    all[item_count(items(config))].push_back(config);
  }
  return all;
}

}  // namespace gridbound
