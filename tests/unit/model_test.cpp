#include <algorithm>

#include "engine/model/lattice.hpp"
#include "engine/model/packings.hpp"
#include "engine/model/theorem.hpp"
#include "engine/offline/offline.hpp"
#include "tests/unit/brute_force.hpp"
#include "tests/unit/support.hpp"

namespace gridbound {

TEST_CASE("ratios are exact and in lowest terms") {
  CHECK(Ratio(10, -8).text() == "-5/4");
  CHECK(Ratio(7, 7).text() == "1/1");
  CHECK(Ratio(2, 3).decimal() == "0.66667");
  constexpr Wide kLarge = 1'000'000'000'000'000'000;
  CHECK(Ratio(kLarge, kLarge - 1) < Ratio(kLarge - 1, kLarge - 2));
  CHECK_THROWS_AS(Ratio(kLarge * 100 + 1, 2), std::overflow_error);
  CHECK(simplest_between({121, 100}, {13, 10}) == Ratio(5, 4));
  CHECK(simplest_between({7, 5}, {7, 5}) == Ratio(7, 5));
}

TEST_CASE("the limit is continuous at the borders of its ranges") {
  CHECK(theorem_limit(40, 10) == Ratio(7, 6));
  CHECK(theorem_limit(2, 1) == Ratio(5, 4));
  CHECK(theorem_limit(6, 5) == Ratio(5, 4));
  CHECK(theorem_limit(24, 36) == Ratio(7, 6));
  CHECK(theorem_limit(0, 3) == Ratio(1, 1));
  CHECK(theorem_limit(3, 0) == Ratio(1, 1));
}

TEST_CASE("the restricted problem has five classes, and four at S = 2") {
  const std::vector<BinRange> expected{{100, 198}, {199, 199}, {200, 298}, {299, 299}, {300, 397}};
  CHECK(bin_classes(Instance::restricted(5, 5, 100)) == expected);
  CHECK(bin_classes(Instance::restricted(5, 5, 2)).size() == 4);
}

TEST_CASE("thrifty packings match the definition, and are the same throughout a class") {
  Dice dice(1);
  for (int round = 0; round < 200; ++round) {
    const Instance instance = dice.any_items(8, 20);
    const Lattice lattice(instance);
    const Configuration left = lattice.items(dice.roll(0, lattice.full()));
    for (const BinRange& range : bin_classes(instance)) {
      for (Size bin = range.lo; bin <= range.hi; ++bin) {
        const std::vector<Packing> expected = brute::thrifty_packings(instance, left, bin);
        CHECK(std::ranges::is_permutation(packings(instance, left, range.lo), expected));
        for (ConfigId id = 0; id < lattice.size(); ++id) {
          CHECK(is_thrifty(instance, left, bin, lattice.items(id)) ==
                (std::ranges::count(expected, lattice.items(id)) == 1));
        }
      }
    }
  }
}

TEST_CASE("the offline optimum matches the definition, and its packing has that cost") {
  Dice dice(2);
  Budget budget;
  for (int round = 0; round < 400; ++round) {
    const Instance instance = round % 2 == 0 ? dice.any_items(9, 16) : dice.paper_sizes(10, 5);
    Bins bins;
    for (int run = dice.roll(0, 6); run > 0; --run)
      bins.add(dice.roll(1, 2), dice.roll(1, instance.max_bin()));
    const Schedule schedule = offline_optimum(instance, bins, budget);
    CHECK(schedule.cost == brute::optimum(instance, bins));
    Configuration left = instance.counts();
    Cost paid = 0;
    BinStream stream(bins, instance.max_bin());
    for (const Packing& packing : schedule.packings) {
      const Size bin = stream.next();
      REQUIRE(is_thrifty(instance, left, bin, packing));
      left = without(left, packing);
      paid += item_count(packing) > 0 ? bin : 0;
    }
    CHECK(item_count(left) == 0);
    CHECK(paid == schedule.cost);
  }
  CHECK(budget.memory_used() == 0);
}

}  // namespace gridbound
