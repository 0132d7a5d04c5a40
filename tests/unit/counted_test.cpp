#include "engine/model/counted.hpp"

#include "engine/lp/rational.hpp"
#include "tests/unit/support.hpp"

namespace gridbound {

TEST_CASE("measuring containers gives what their allocator counts") {
  Dice dice(1);
  Budget budget;
  {
    CountedMap<int, CountedVector<Wide>> counted(budget);
    std::map<int, std::vector<Wide>> measured;
    for (int step = 0; step < 500; ++step) {
      const auto key = static_cast<int>(dice.roll(0, 40));
      if (dice.roll(0, 20) == 0) {
        counted.erase(key);
        measured.erase(key);
      } else {
        counted.try_emplace(key, budget).first->second.push_back(step);
        measured[key].push_back(step);
      }
      // The entries differ in size, by the allocator in each vector.
      REQUIRE(budget.memory_used() - counted.size() * kTreeNodeBytes<decltype(counted)::value_type> ==
              heap_bytes(measured) - measured.size() * kTreeNodeBytes<decltype(measured)::value_type>);
    }
  }
  CHECK(budget.memory_used() == 0);
}

TEST_CASE("long numbers and long small vectors are measured") {
  CHECK(heap_bytes(Packing(6)) == 0);
  CHECK(heap_bytes(Packing(1'000)) >= 4'000);
  CHECK(heap_bytes(std::vector{std::optional(Rational(1, mpz_class(1) << 80'000U))}) >= 10'000);
}

TEST_CASE("a container stops before it takes more than the budget has") {
  Budget budget({.time = {}, .memory = 1'000});
  CountedVector<char> counted(600, budget);
  CHECK_THROWS_AS(counted.resize(700), Stopped);
  CHECK(counted.capacity() == 600);
  CHECK(budget.memory_used() == block_bytes(600));
  std::vector<Packing> plain;
  Reservation memory(budget);
  CHECK_THROWS_AS(append(plain, Packing(100), memory), Stopped);
  CHECK(plain.empty());
}

}  // namespace gridbound
