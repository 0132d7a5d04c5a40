#include "engine/search/replay.hpp"

#include <fmt/core.h>

#include "engine/model/offline.hpp"
#include "engine/policies/player.hpp"

namespace gridbound {

Replay replay(const Instance& instance, const Policy& policy, const Bins& bins, Budget& budget) {
  for (const Run& run : bins.runs()) {
    if (run.size < 1 || run.size > instance.max_bin()) {
      throw InputError(fmt::format("a bin of size {} is not from 1 to M = {}", run.size, instance.max_bin()));
    }
  }
  Replay result{bins, {}, {}, {}};
  Player player(instance, policy);
  BinStream stream(bins, instance.max_bin());
  Reservation memory(budget);
  Bins given;
  while (!player.finished()) {
    budget.check();
    memory.grow(2 * sizeof(Packing));
    const Size bin = stream.next();
    given.add(1, bin);
    try {
      result.alg.packings.push_back(player.offer(bin));
    } catch (const PolicyError& error) {
      throw PolicyError(error.what(), given);
    }
  }
  result.alg.cost = player.cost();
  result.opt = offline_optimum(instance, bins, budget);
  const auto needed = std::max(std::ssize(result.alg.packings), std::ssize(result.opt.packings));
  result.bins.add(needed - bins.length(), instance.max_bin());
  result.ratio = instance.ratio(result.alg.cost, result.opt.cost);
  return result;
}

}  // namespace gridbound
