#include "engine/policies/greedy.hpp"

#include <absl/container/flat_hash_set.h>

#include <algorithm>

#include "engine/model/counted.hpp"

namespace gridbound {
namespace {

// Tries more of the larger items first, so the first packing of each volume is the one that ties favour.
class FullestSearch {
 public:
  FullestSearch(const Instance& instance, const Configuration& left, Size bin)
      : instance_(instance), left_(left), packing_(left.size()), best_(left.size()), least_space_(bin) {
    descend(left.size(), bin, instance.volume(left));
  }
  const Packing& best() const { return best_; }

 private:
  // The sizes below `kinds` are still open, and their items total `volume`.
  void descend(std::size_t kinds, Size space, Cost volume) {
    if (space < least_space_) {
      least_space_ = space;
      best_ = packing_;
    }
    if (kinds == 0 || space < instance_.sizes().front()) return;
    // Small searches are over before a memo would pay.
    if (++visits_ > 256) {
      if (visits_ % 4096 == 0) Budget::check_watched(growing_table_bytes(seen_));
      if (!seen_.emplace(kinds, space).second) return;
    }
    const std::size_t kind = kinds - 1;
    const Size size = instance_.sizes()[kind];
    const Cost smaller = volume - left_[kind] * size;
    for (auto count = static_cast<Count>(std::min<Size>(left_[kind], space / size)); count >= 0; --count) {
      if (std::max<Size>(0, space - count * size - smaller) >= least_space_) break;
      packing_[kind] = count;
      descend(kind, space - count * size, smaller);
    }
    packing_[kind] = 0;
  }

  const Instance& instance_;
  const Configuration& left_;
  Packing packing_;
  Packing best_;
  Size least_space_;
  std::uint64_t visits_ = 0;
  absl::flat_hash_set<std::pair<std::size_t, Size>> seen_;
};

}  // namespace

Packing Fullest::pack(Memory& /*memory*/, const Configuration& left, Size bin) const {
  return FullestSearch(instance_, left, bin).best();
}

FillingRule::FillingRule(Instance instance, Ratio share) : instance_(std::move(instance)), share_(share) {
  if (share <= Ratio(0, 1) || share > Ratio(1, 1)) {
    throw InputError("the share to fill must be above 0 and at most 1, as in fill:2/3");
  }
}

// A start that leaves room for a larger item is topped up, because every packing must be thrifty.
Packing FillingRule::pack(Memory& /*memory*/, const Configuration& left, Size bin) const {
  Packing best(left.size());
  Configuration allowed = left;
  for (std::size_t start = left.size(); start-- > 0; allowed[start] = 0) {
    if (left[start] == 0 || instance_.sizes()[start] > bin) continue;
    Packing packing = topped_up(instance_, left, bin, largest_first(instance_, allowed, bin));
    if (Ratio(instance_.volume(packing), bin) >= share_) return packing;
    if (instance_.volume(packing) > instance_.volume(best)) best = std::move(packing);
  }
  return best;
}

std::vector<Size> FillingRule::extra_cuts() const {
  std::vector<Size> cuts;
  for (const BinRange& sums : bin_classes(instance_.with_min_bin(1))) {
    const Wide last_filled = Wide{sums.lo} * share_.denominator() / share_.numerator();
    if (last_filled < instance_.max_bin()) cuts.push_back(static_cast<Size>(last_filled) + 1);
  }
  return cuts;
}

}  // namespace gridbound
