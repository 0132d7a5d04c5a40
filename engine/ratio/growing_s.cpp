#include "engine/ratio/growing_s.hpp"

#include <algorithm>

namespace gridbound {

std::optional<Yardstick> yardstick_for(std::span<const Affine> sizes, Affine max_bin, Size most) {
  // No sum that fits a bin, nor any cut that a rule derives from one, may reach the next multiple of S. A
  // filling rule multiplies a sum by up to 1000.
  constexpr int kMargin = 4'000;
  Size unit = most;
  while (unit > 1 && unit > kMaxSize / 4 / max_bin.a) unit /= 10;
  const std::int64_t items_in_a_bin = max_bin.a / std::ranges::min(sizes).a + 2;
  const auto is_small = [&](Affine size) {
    return Wide{std::abs(size.b) + 1} * items_in_a_bin * kMargin <= unit;
  };
  return std::ranges::all_of(sizes, is_small) ? std::optional(Yardstick{unit}) : std::nullopt;
}

bool same_but_for_s(CounterProgram first, Yardstick of_first, const CounterProgram& second,
                    Yardstick of_second, std::int64_t finer) {
  for (CounterProgram::Rule& rule : first.rules) {
    for (Size* const end : {&rule.bins.lo, &rule.bins.hi}) {
      const Affine written = of_first.affine(*end);
      *end = of_second.size({written.a * finer, written.b});
    }
  }
  return first.rules == second.rules;
}

RescaledMember at_readable_s(const FamilyMember& member, Yardstick from) {
  constexpr Size kReadableS = 1'000'000;
  constexpr Size kMostOffset = kReadableS / 100;  // of a full bin
  const Instance& large = member.instance;
  const auto is_modest = [&](Size size) {
    return std::abs(from.affine(size).b) * caps_of(large).front() < kMostOffset;
  };
  const bool modest = std::ranges::all_of(large.sizes(), is_modest) && is_modest(large.max_bin());
  const Yardstick to{modest ? std::min(from.unit, kReadableS) : from.unit};
  const auto moved = [&](Size size) { return to.size(from.affine(size)); };
  std::vector<ItemKind> items;
  for (std::size_t kind = 0; kind < large.kinds(); ++kind)
    items.push_back({large.counts()[kind], moved(large.sizes()[kind])});
  Bins bins;
  for (const Run& run : member.bins.runs()) bins.add(run.count, moved(run.size));
  return {to, Instance(items, moved(large.max_bin())).with_min_bin(moved(large.min_bin())), bins};
}

}  // namespace gridbound
