#pragma once

#include "engine/model/theorem.hpp"
#include "engine/policies/policy.hpp"

namespace gridbound {

// 2-Phase-Packer, Figure 2 of the paper.
class TwoPhasePacker final : public Policy {
 public:
  // Where the memory keeps each counter.
  enum Counter { kSBins, kLBins, kLateSBins, kLateLBins };

  explicit TwoPhasePacker(const Instance& instance);

  Memory start() const override { return {0, 0, 0, 0}; }
  Packing pack(Memory& counters, const Configuration& left, Size b) const override;
  bool by_class() const override { return true; }
  bool keeps_contract() const override { return true; }
  void forget(Memory& counters, const Configuration& left) const override;
  std::shared_ptr<const CounterProgram> program() const override;

 private:
  bool phase1_done(const Configuration& left) const;
  bool is_late(const Memory& counters) const;
  bool use_ls(const Memory& counters) const;

  Instance instance_;
  Size small_size_;
  std::int64_t s_;
  std::int64_t l_;
  Range range_;
};

}  // namespace gridbound
