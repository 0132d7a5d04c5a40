#include "adversaries/synthesis/item_set.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "adversaries/synthesis/parameters.hpp"

namespace gridbound {
namespace {

using parameters::kMostInABin;
using parameters::kMostTerm;
using parameters::SetMove;

// Each size is `factor` times the one before, and `step` more. Counts shrink so that the volumes stay alike.
void add_ladders(std::vector<ItemSet>& sets, std::int64_t factor, std::int64_t step, Count twins) {
  ItemSet ladder{{{2, {1, 0}}}, {}};
  for (int rung = 0; rung < 3; ++rung) {
    const Affine below = ladder.items.back().size;
    for (ItemSet::Item& item : ladder.items) item.count *= static_cast<Count>(factor);
    for (Count twin = 0; twin < twins; ++twin)
      ladder.items.push_back({2 - twin, {factor * below.a, factor * below.b + step + twin}});
    const Affine top = ladder.items.back().size;
    for (const Affine max_bin : {top + top - Affine{0, 1}, top + below})
      sets.push_back({ladder.items, max_bin});
  }
}

void change(ItemSet& set, std::mt19937_64& random) {
  const auto pick = [&]() -> ItemSet::Item& { return any_of_list(random, set.items); };
  const auto nudge = [&] { return static_cast<std::int64_t>(below(random, 5)) - 2; };
  const auto sum = [&] {
    Affine total{0, nudge()};
    for (std::uint64_t terms = 1 + below(random, 3); terms > 0; --terms) total = total + pick().size;
    return total;
  };
  const SetMove move = draw(random, parameters::kSetMoves);
  ItemSet::Item& item = pick();
  if (move == SetMove::kCount) item.count += static_cast<Count>(nudge());
  if (move == SetMove::kOffset) item.size.b += nudge();
  if (move == SetMove::kMultiple) item.size.a += nudge();
  if (move == SetMove::kSizeAsSum) item.size = sum();
  if (move == SetMove::kMaxBinAsSum) set.max_bin = sum();
  if (move == SetMove::kMaxBin) set.max_bin = set.max_bin + Affine{nudge(), 0};
  if (move == SetMove::kAddSize) set.items.push_back({1, sum()});
  if (move == SetMove::kDropSize && set.items.size() > 2)
    set.items.erase(set.items.begin() + (&item - set.items.data()));
  if (move == SetMove::kFinerUnit) {
    for (ItemSet::Item& each : set.items) each.size = each.size + each.size;
    set.max_bin = set.max_bin + set.max_bin;
  }
  std::ranges::stable_sort(set.items, {}, &ItemSet::Item::size);
}

}  // namespace

std::string affine_text(Affine size) {
  return (size.a == 1 ? "" : std::to_string(size.a)) + 'S' + (size.b == 0 ? "" : fmt::format("{:+}", size.b));
}

bool ItemSet::suits(const HuntSpace& space) const {
  Affine below{0, kMostTerm};
  for (const auto& [count, size] : items) {
    if (count < 1 || count > kMostTerm || size <= below || std::abs(size.b) > kMostTerm) return false;
    below = size;
  }
  return items.size() <= space.most_sizes && below <= max_bin && min_bin(space).value_or(below) <= max_bin &&
         max_bin.a <= std::min(kMostTerm, kMostInABin * items.front().size.a) &&
         std::abs(max_bin.b) <= kMostTerm;
}

std::optional<Affine> ItemSet::min_bin(const HuntSpace& space) const {
  return space.least_bin(items.back().size);
}

Instance ItemSet::instance(const HuntSpace& space, Yardstick yardstick, Count scale) const {
  std::vector<ItemKind> kinds;
  for (const auto& [count, size] : items) kinds.push_back({count * scale, yardstick.size(size)});
  return Instance(kinds, yardstick.size(max_bin))
      .with_min_bin(yardstick.size(min_bin(space).value_or(Affine{0, 1})));
}

std::string ItemSet::items_text() const {
  std::string text;
  for (const auto& [count, size] : items)
    text += fmt::format("{}{}x{}", text.empty() ? "" : ",", count, affine_text(size));
  return text;
}

std::vector<ItemSet> item_families(const HuntSpace& space) {
  std::vector<ItemSet> sets;
  for (const std::int64_t factor : {2, 3}) {
    for (const std::int64_t step : {-1, 1}) add_ladders(sets, factor, step, 1);
    add_ladders(sets, factor, 2, 2);
  }
  for (const Count halves : {1, 2}) {
    // Just over 1/7, 1/3 and 1/2 of a bin.
    sets.push_back({{{2, {2, 1}}, {halves, {3, 1}}}, {6, 0}});
    sets.push_back({{{2, {6, 1}}, {2, {14, 1}}, {halves, {21, 1}}}, {42, 0}});
    sets.push_back({{{2, {6, 1}}, {2, {14, 1}}, {halves, {21, 1}}}, {42, 2}});
    sets.push_back({{{2, {2, 0}}, {halves, {3, 0}}}, {6, -1}});
    // The third size fits bins that hold two of the first, with little to spare.
    sets.push_back({{{4, {2, 0}}, {halves, {3, 1}}, {2, {4, 2}}, {1, {4, 3}}}, {8, 5}});
    sets.push_back({{{4, {1, 0}}, {halves, {2, 1}}, {2, {2, 2}}, {1, {2, 3}}}, {4, 5}});
  }
  for (ItemSet& set : sets) set.max_bin = space.max_bin.value_or(set.max_bin);
  std::erase_if(sets, [&](const ItemSet& set) { return !set.suits(space); });
  std::ranges::stable_sort(sets, {}, [](const ItemSet& set) {
    return std::pair(set.items.size(), set.max_bin.a / set.items.front().size.a);
  });
  return sets;
}

ItemSet varied(const ItemSet& set, const HuntSpace& space, std::mt19937_64& random) {
  for (int tries = 0; tries < 100; ++tries) {
    ItemSet next = set;
    for (std::uint64_t changes = 1 + below(random, 3); changes > 0; --changes) change(next, random);
    next.max_bin = space.max_bin.value_or(next.max_bin);
    if (next.suits(space)) return next;
  }
  return set;
}

}  // namespace gridbound
