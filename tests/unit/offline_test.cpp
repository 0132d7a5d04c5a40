#include "engine/model/packings.hpp"
#include "engine/offline/frontier.hpp"
#include "engine/offline/selection.hpp"
#include "engine/policies/builtin.hpp"
#include "tests/unit/support.hpp"

namespace gridbound {

TEST_CASE("the search over selections finds a thrifty packing as cheap as its reference implementation's") {
  Dice dice(21);
  Budget budget;
  for (int round = 0; round < 600; ++round) {
    const Size unit = round % 5 == 0 ? 1'000'003 : 1;
    const int largest = dice.roll(8, 60);
    const auto any_size = [&](int most) { return dice.roll(1, most) * unit - dice.roll(0, unit - 1); };
    // A tiny size has too many sums with the others, and so takes the coarse scale.
    std::vector<ItemKind> items(dice.roll(1, 6));
    for (ItemKind& item : items) item = {dice.roll(1, 4), any_size(2 * largest / 3)};
    if (round % 25 == 0) items.push_back({1, 7});
    const Instance instance(items, largest * unit);
    Bins bins;
    for (int run = dice.roll(1, 14); run > 0; --run) bins.add(dice.roll(1, 3), any_size(largest));
    INFO(describe(instance));
    OptBounds proven;
    search_selections(instance, bins, budget, proven);
    CHECK(proven.lower == frontier_optimum(instance, bins, 1'000'000'000, budget).value().cost);

    Configuration left = instance.counts();
    Cost cost = 0;
    BinStream stream(bins, instance.max_bin());
    for (const Packing& packing : proven.best.value().packings) {
      const Size bin = stream.next();
      CHECK(is_thrifty(instance, left, bin, packing));
      left = without(left, packing);
      cost += item_count(packing) > 0 ? bin : 0;
    }
    CHECK((item_count(left) == 0 && cost == proven.lower));
  }
}

TEST_CASE("fullest packs what a look at every packing finds, and a filling rule is thrifty within its cuts") {
  Dice dice(22);
  for (int round = 0; round < 200; ++round) {
    std::vector<ItemKind> items(dice.roll(1, 9));
    for (ItemKind& item : items) item = {dice.roll(1, 3), 2 * dice.roll(1, 20)};
    const Instance instance(items, 90);
    const auto fill = builtin_policy("fill:" + std::to_string(dice.roll(1, 10)) + "/10", instance);
    Memory memory;
    for (const BinRange& bins : bin_classes(instance, fill->extra_cuts())) {
      const std::vector<Packing> all = packings(instance, instance.counts(), bins.hi);
      CHECK(builtin_policy("fullest", instance)->pack(memory, instance.counts(), bins.hi) ==
            std::ranges::max(all, {}, [&](const Packing& packing) { return instance.volume(packing); }));
      const Packing filled = fill->pack(memory, instance.counts(), bins.lo);
      CHECK(std::ranges::count(all, filled) == 1);
      CHECK(fill->pack(memory, instance.counts(), bins.hi) == filled);
    }
  }
}

}  // namespace gridbound
