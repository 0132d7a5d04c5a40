#pragma once

#include <vector>

#include "engine/model/bins.hpp"
#include "engine/policies/policy.hpp"

namespace gridbound {

// Throws PolicyError, saying which rule it breaks, unless the packing is thrifty.
void require_thrifty(const Instance& instance, const Configuration& left, Size bin, const Packing& packing);

inline constexpr Size kMaxBinAskedBySize = 10'000;

// Ranges that cover the sizes from the first bin to M. Each lies within a class and gets one answer
// from the policy. Throws InputError if that takes asking every size up to more than kMaxBinAskedBySize.
std::vector<BinRange> uniform_ranges(const Instance& instance, const Policy& policy);

// A policy in the middle of a game.
class Player {
 public:
  Player(const Instance& instance, const Policy& policy);

  // Offers the next bin, and returns what went into it.
  Packing offer(Size bin);

  const Configuration& left() const { return left_; }
  const Memory& memory() const { return memory_; }
  Cost cost() const { return cost_; }
  bool finished() const { return item_count(left_) == 0; }

 private:
  const Instance* instance_;
  const Policy* policy_;
  Configuration left_;
  Memory memory_;
  Cost cost_ = 0;
};

}  // namespace gridbound
