#pragma once

#include <string>

#include "engine/policies/policy.hpp"

namespace gridbound {

// The reasonable policy that answers its choices with the letters S and L of a word, cyclically.
class WordPolicy final : public Policy {
 public:
  WordPolicy(Instance instance, std::string word);

  Memory start() const override { return {0}; }
  Packing pack(Memory& position, const Configuration& left, Size bin) const override;
  bool by_class() const override { return true; }
  bool keeps_contract() const override { return true; }

 private:
  Instance instance_;
  std::string word_;
};

}  // namespace gridbound
