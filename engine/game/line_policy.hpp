#pragma once

#include <map>

#include "engine/game/board.hpp"
#include "engine/policies/policy.hpp"

namespace gridbound {

// Makes the algorithm's moves of one line of play. It answers no other bins.
class LinePolicy final : public Policy {
 public:
  LinePolicy(const Instance& instance, const std::vector<Exchange>& line) : lattice_(instance) {
    ConfigId items = lattice_.full();
    for (const Exchange& exchange : line) {
      if (exchange.items != items) after_[items] = exchange.items;
      items = exchange.items;
    }
  }

  Packing pack(Memory& /*memory*/, const Configuration& left, Size /*bin*/) const override {
    const ConfigId items = lattice_.id(left);
    return lattice_.items(items - after_.at(items));
  }

 private:
  Lattice lattice_;
  std::map<ConfigId, ConfigId> after_;
};

}  // namespace gridbound
