#include "engine/policies/player.hpp"

#include <fmt/format.h>

#include "engine/model/packings.hpp"

namespace gridbound {

void require_thrifty(const Instance& instance, const Configuration& left, Size bin, const Packing& packing) {
  if (is_thrifty(instance, left, bin, packing)) return;
  const auto fault = [&]() -> std::string {
    if (packing.size() != left.size()) return fmt::format("must have {} counts, one per size", left.size());
    for (std::size_t kind = 0; kind < left.size(); ++kind) {
      if (packing[kind] < 0) return "has a negative count";
      if (packing[kind] > left[kind]) return "takes more items than are left";
    }
    const Cost volume = instance.volume(packing);
    if (volume > bin) return fmt::format("is overfull: its items total {}", volume);
    return fmt::format("is not thrifty: another item fits in the {} that remain", bin - volume);
  };
  throw PolicyError(fmt::format("the packing {{{}}} of a bin of size {}, with {{{}}} left, {}",
                                fmt::join(packing, ", "), bin, fmt::join(left, ", "), fault()));
}

std::vector<BinRange> uniform_ranges(const Instance& instance, const Policy& policy) {
  if (policy.by_class()) return bin_classes(instance, policy.extra_cuts());
  const std::vector<BinRange> classes = bin_classes(instance);
  if (instance.max_bin() > kMaxBinAskedBySize) {
    throw InputError(fmt::format(
        "M = {} is too large to ask the policy about every bin size (the limit is {}). If sizes within one "
        "bin class get one answer, promise so with by_class = true; otherwise use a smaller S or M",
        instance.max_bin(), kMaxBinAskedBySize));
  }
  std::vector<BinRange> sizes;
  for (Size bin = classes.front().lo; bin <= instance.max_bin(); ++bin) sizes.push_back({bin, bin});
  return sizes;
}

Player::Player(const Instance& instance, const Policy& policy)
    : instance_(&instance), policy_(&policy), left_(instance.counts()), memory_(policy.start()) {}

Packing Player::offer(Size bin) {
  if (!instance_->fits(left_, bin)) {
    policy_->on_skipped_bin(memory_, bin);
    return Packing(left_.size());
  }
  Packing packing = policy_->pack(memory_, left_, bin);
  require_thrifty(*instance_, left_, bin, packing);
  left_ = without(left_, packing);
  cost_ += bin;
  return packing;
}

}  // namespace gridbound
