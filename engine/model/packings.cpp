#include "engine/model/packings.hpp"

#include <fmt/core.h>

#include <set>

namespace gridbound {

bool is_thrifty(const Instance& instance, const Configuration& left, Size bin, const Packing& packing) {
  if (packing.size() != left.size()) return false;
  Size space = bin;
  Size smallest_spare = bin + 1;
  for (std::size_t kind = left.size(); kind-- > 0;) {
    if (packing[kind] < 0 || packing[kind] > left[kind]) return false;
    space -= packing[kind] * instance.sizes()[kind];
    if (packing[kind] < left[kind]) smallest_spare = instance.sizes()[kind];
  }
  return space >= 0 && space < smallest_spare;
}

Packing largest_first(const Instance& instance, const Configuration& left, Size bin) {
  Packing packing(left.size());
  for (std::size_t kind = left.size(); kind-- > 0;) {
    const Size size = instance.sizes()[kind];
    if (size > bin) continue;
    packing[kind] = static_cast<Count>(std::min<Size>(left[kind], bin / size));
    bin -= packing[kind] * size;
  }
  return packing;
}

Packing topped_up(const Instance& instance, const Configuration& left, Size bin, Packing packing) {
  const Packing more = largest_first(instance, without(left, packing), bin - instance.volume(packing));
  for (std::size_t kind = 0; kind < left.size(); ++kind) packing[kind] += more[kind];
  return packing;
}

bool is_choice(const Instance& instance, const Configuration& left, Size bin) {
  const Size small = instance.sizes()[0];
  if (left[1] == 0 || bin < 2 * small || bin == 3 * small - 1) return false;
  return left[0] >= (bin < 3 * small ? 2 : 3);
}

Packing small_only(const Instance& instance, const Configuration& left, Size bin) {
  return {static_cast<Count>(std::min<Size>(left[0], bin / instance.sizes()[0])), 0};
}

std::vector<Packing> packings(const Instance& instance, const Configuration& left, Size bin,
                              Choices choices) {
  std::vector<Packing> all;
  for_each_packing(instance, left, bin, choices, [&](const Packing& packing) { all.push_back(packing); });
  return all;
}

std::vector<BinRange> bin_classes(const Instance& instance) {
  std::set<Size> sums{0};
  for (std::size_t kind = 0; kind < instance.kinds(); ++kind) {
    // Only the sums that the last copy of the item added can give new ones with the next.
    std::vector<Size> fresh(sums.begin(), sums.end());
    for (Count copy = 0; copy < instance.counts()[kind] && !fresh.empty(); ++copy) {
      std::vector<Size> added;
      for (const Size sum : fresh) {
        const Size next = sum + instance.sizes()[kind];
        if (next <= instance.max_bin() && sums.insert(next).second) added.push_back(next);
      }
      if (sums.size() > kMaxBinClasses + 1) {
        throw InputError(fmt::format(
            "the bin sizes fall into more than {} classes; use fewer sizes or a smaller M", kMaxBinClasses));
      }
      fresh = std::move(added);
    }
  }
  sums.insert(instance.first_bin());
  return ranges_from({sums.find(instance.first_bin()), sums.end()}, instance.max_bin());
}

std::vector<BinRange> bin_classes(const Instance& instance, std::vector<Size> cuts) {
  std::erase_if(cuts, [&](Size cut) { return cut < instance.first_bin() || cut > instance.max_bin(); });
  for (const BinRange& range : bin_classes(instance)) cuts.push_back(range.lo);
  return ranges_from(std::move(cuts), instance.max_bin());
}

std::vector<BinRange> ranges_from(std::vector<Size> starts, Size max_bin) {
  std::ranges::sort(starts);
  std::vector<BinRange> ranges;
  for (const Size start : starts) {
    if (!ranges.empty() && ranges.back().lo == start) continue;
    if (!ranges.empty()) ranges.back().hi = start - 1;
    ranges.push_back({start, max_bin});
  }
  return ranges;
}

}  // namespace gridbound
