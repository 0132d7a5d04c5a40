#pragma once

#include <cstdint>
#include <vector>

#include "engine/model/budget.hpp"
#include "engine/model/instance.hpp"

namespace gridbound {

using ConfigId = std::uint32_t;

// Numbers all configurations of an instance. A subset has a smaller number; no items left is 0.
class Lattice {
 public:
  static constexpr std::uint64_t kMaxSize = 1U << 24U;

  // Throws InputError, with the count, if there are more than `limit` configurations.
  explicit Lattice(const Instance& instance, std::uint64_t limit = kMaxSize);

  ConfigId size() const { return size_; }
  ConfigId full() const { return size_ - 1; }

  // Linear, so id(left − packing) = id(left) − id(packing).
  ConfigId id(const Configuration& items) const {
    ConfigId sum = 0;
    for (std::size_t kind = 0; kind < strides_.size(); ++kind) {
      sum += static_cast<ConfigId>(items[kind]) * strides_[kind];
    }
    return sum;
  }
  Configuration items(ConfigId id) const;
  // All configurations, by their number of items.
  std::vector<std::vector<ConfigId>> levels(const Budget& budget) const;

 private:
  std::vector<ConfigId> strides_;
  ConfigId size_ = 1;
};

}  // namespace gridbound
