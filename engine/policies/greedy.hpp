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
  bool keeps_contract() const override { return true; }

 private:
  Instance instance_;
};

// Packs the most volume. Ties go to more of the larger items.
class Fullest final : public Policy {
 public:
  explicit Fullest(Instance instance) : instance_(std::move(instance)) {}
  Packing pack(Memory& memory, const Configuration& left, Size bin) const override;
  bool by_class() const override { return true; }
  bool keeps_contract() const override { return true; }

 private:
  Instance instance_;
};

// Packs greedily from each size in turn, descending, and takes the first packing that fills a share of the
// bin; else the fullest of them, and the first of those.
class FillingRule final : public Policy {
 public:
  // Throws InputError unless the share is above 0 and at most 1.
  FillingRule(Instance instance, Ratio share);
  Packing pack(Memory& memory, const Configuration& left, Size bin) const override;
  bool by_class() const override { return true; }
  bool keeps_contract() const override { return true; }
  std::vector<Size> extra_cuts() const override;

 private:
  Instance instance_;
  Ratio share_;
};

}  // namespace gridbound
