#include "engine/policies/shortest_fault.hpp"

#include <deque>
#include <set>

#include "engine/model/counted.hpp"
#include "engine/policies/player.hpp"

namespace gridbound {

void throw_shortest_fault(const Instance& instance, const Policy& policy, Budget& budget) {
  const std::vector<BinRange> ranges = uniform_ranges(instance, policy);
  until_stopped([&] {
    const Watch watch(budget);
    Reservation memory(budget);
    CountedDeque<std::pair<Player, Bins>> queue(1, {Player(instance, policy), {}}, budget);
    CountedSet<std::pair<Configuration, Memory>> seen(budget);
    for (; !queue.empty(); queue.pop_front()) {
      budget.check();
      for (const BinRange& range : ranges) {
        auto [player, bins] = queue.front();
        bins.add(1, range.lo);
        try {
          player.offer(range.lo);
        } catch (const PolicyError& error) {
          throw PolicyError(error.what(), bins);
        }
        if (!seen.emplace(player.left(), player.memory()).second) continue;
        memory.grow(heap_bytes(player.left(), player.memory(), bins.runs()));
        queue.emplace_back(std::move(player), std::move(bins));
      }
    }
  });
}

}  // namespace gridbound
