#include "engine/offline/replay.hpp"

#include <fmt/core.h>

#include "engine/model/counted.hpp"
#include "engine/offline/offline.hpp"
#include "engine/policies/player.hpp"

namespace gridbound {

Schedule schedule_of(const Instance& instance, const Policy& policy, const Bins& bins, Budget& budget) {
  for (const Run& run : bins.runs()) {
    if (run.size < instance.min_bin() || run.size > instance.max_bin()) {
      throw InputError(fmt::format("a bin of size {} is not from {} to M = {}", run.size, instance.min_bin(),
                                   instance.max_bin()));
    }
  }
  const Watch watch(budget);
  Schedule schedule;
  Player player(instance, policy);
  BinStream stream(bins, instance.max_bin());
  Reservation memory(budget);
  Bins given;
  while (!player.finished()) {
    budget.check();
    const Size bin = stream.next();
    given.add(1, bin);
    try {
      append(schedule.packings, player.offer(bin), memory);
    } catch (const PolicyError& error) {
      throw PolicyError(error.what(), given);
    }
  }
  schedule.cost = player.cost();
  return schedule;
}

Replay replay_of(const Instance& instance, Bins bins, Schedule alg, Schedule opt) {
  bins.add(std::max(std::ssize(alg.packings), std::ssize(opt.packings)) - bins.length(), instance.max_bin());
  const Ratio ratio = instance.ratio(alg.cost, opt.cost);
  return {std::move(bins), std::move(alg), std::move(opt), ratio};
}

Replay replay(const Instance& instance, const Policy& policy, const Bins& bins, Budget& budget) {
  Schedule alg = schedule_of(instance, policy, bins, budget);
  return replay_of(instance, bins, std::move(alg), offline_optimum(instance, bins, budget));
}

}  // namespace gridbound
