#pragma once

#include <algorithm>
#include <cstddef>
#include <vector>

#include "engine/model/bins.hpp"
#include "engine/model/instance.hpp"

namespace gridbound {

// Which thrifty packings a player chooses from.
enum class Choices {
  kThrifty,
  // Definition 4.3, read strictly. On the paper's sizes no player, online or not, loses by this
  // (Corollary 4.4; docs/method.md has the exchange argument).
  kReasonable,
};

inline Choices sufficient_choices(const Instance& instance) {
  return instance.has_paper_sizes() ? Choices::kReasonable : Choices::kThrifty;
}

// The packing takes only items that are left, fits, and leaves no room for another item.
bool is_thrifty(const Instance& instance, const Configuration& left, Size bin, const Packing& packing);

// As many of the largest size as fit, then of the next, and so on.
Packing largest_first(const Instance& instance, const Configuration& left, Size bin);

// The packing, with as many more of the items that are left as fit, largest first.
Packing topped_up(const Instance& instance, const Configuration& left, Size bin, Packing packing);

// On the paper's sizes: whether the bin has two reasonable packings, one with a large item and one without.
bool is_choice(const Instance& instance, const Configuration& left, Size bin);
// On the paper's sizes: as many small items as fit.
Packing small_only(const Instance& instance, const Configuration& left, Size bin);

namespace detail {

// `room_below` is the smallest size passed over with items to spare; the space must end below it.
template <class Visit>
void extend_packing(const std::vector<Size>& sizes, const Configuration& left, std::size_t kind, Size space,
                    Size room_below, Packing& packing, Visit& visit) {
  const Size size = sizes[kind];
  for (auto count = static_cast<Count>(std::min<Size>(left[kind], space / size)); count >= 0; --count) {
    packing[kind] = count;
    const Size rest = space - count * size;
    const Size below = count < left[kind] ? size : room_below;
    if (kind == 0) {
      if (rest < below) visit(packing);
      return;
    }
    extend_packing(sizes, left, kind - 1, rest, below, packing, visit);
  }
}

}  // namespace detail

// Visits each packing, those with more of the larger items first. If nothing fits, visits the empty one.
template <class Visit>
void for_each_packing(const Instance& instance, const Configuration& left, Size bin, Choices choices,
                      Visit visit) {
  if (choices == Choices::kReasonable) {
    visit(largest_first(instance, left, bin));
    if (is_choice(instance, left, bin)) visit(small_only(instance, left, bin));
    return;
  }
  Packing packing(instance.kinds());
  detail::extend_packing(instance.sizes(), left, instance.kinds() - 1, bin, bin + 1, packing, visit);
}

std::vector<Packing> packings(const Instance& instance, const Configuration& left, Size bin,
                              Choices choices = Choices::kThrifty);

inline constexpr std::size_t kMaxBinClasses = 100'000;

// The ranges between consecutive sums of item sizes, from the first bin to M. The same packings fit
// all sizes of one class. Throws InputError past kMaxBinClasses.
std::vector<BinRange> bin_classes(const Instance& instance);

// The classes, cut again at those of `cuts` that lie within them.
std::vector<BinRange> bin_classes(const Instance& instance, std::vector<Size> cuts);

// Every packing that is not empty and fits the bin, given plenty of each size. Stops once there are more than
// `most`.
template <class SizeType>
std::vector<Packing> fitting_packings(const std::vector<SizeType>& sizes, SizeType bin, std::size_t most) {
  std::vector<Packing> found{Packing(sizes.size())};
  std::vector<SizeType> spaces{bin};
  for (std::size_t kind = 0; kind < sizes.size(); ++kind) {
    for (std::size_t at = 0; at < found.size() && found.size() <= most + 1; ++at) {
      if (sizes[kind] > spaces[at]) continue;
      Packing more = found[at];
      ++more[kind];
      found.push_back(std::move(more));
      spaces.push_back(spaces[at] - sizes[kind]);
    }
  }
  found.erase(found.begin());
  return found;
}

// The ranges that start at `starts`, which may repeat and come in any order, with the last ending at M.
std::vector<BinRange> ranges_from(std::vector<Size> starts, Size max_bin);

}  // namespace gridbound
