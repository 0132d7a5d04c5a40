#pragma once

#include "engine/model/packings.hpp"
#include "engine/policies/policy.hpp"

namespace gridbound {

// Packs the largest item that fits, again and again.
class LargestFirst final : public Policy {
 public:
  explicit LargestFirst(Instance instance) : instance_(std::move(instance)) {}

  Packing pack(Memory& /*memory*/, const Configuration& left, Size bin) const override {
    return largest_first(instance_, left, bin);
  }
  bool by_class() const override { return true; }

 private:
  Instance instance_;
};

// Packs the most volume. Ties go to more of the larger items.
class Fullest final : public Policy {
 public:
  explicit Fullest(Instance instance) : instance_(std::move(instance)) {}

  Packing pack(Memory& /*memory*/, const Configuration& left, Size bin) const override {
    Packing best(left.size());
    for_each_packing(instance_, left, bin, Choices::kThrifty, [&](const Packing& packing) {
      if (instance_.volume(packing) > instance_.volume(best)) best = packing;
    });
    return best;
  }
  bool by_class() const override { return true; }

 private:
  Instance instance_;
};

}  // namespace gridbound
