#include "api/commands/replay.hpp"
#include "engine/model/counted.hpp"

namespace gridbound::api {

std::vector<NamedReplay> ReplayResult::replays() const {
  std::vector<NamedReplay> all;
  for (const auto& [policy, schedule] : schedules)
    all.push_back({policy, replay_of(problem.instance, bins, schedule, opt.best.value())});
  return all;
}

// The policies go first, so that their costs are known whatever becomes of OPT.
ReplayResult run(const ReplayRequest& request, Budget& budget) {
  const Instance& instance = request.problem.instance;
  ReplayResult result{request.problem, request.bins, {}, {instance.volume(instance.counts()), {}}, {}};
  Reservation memory(budget);
  result.stopped = until_stopped([&] {
    for (const NamedPolicy& named : request.policies) {
      Schedule schedule = playing(named, request.problem.symbols, [&](const Policy& policy) {
        return schedule_of(instance, policy, request.bins, budget);
      });
      // The views get a Replay, which holds a copy and a schedule of OPT's.
      memory.grow((1 + 2) * heap_bytes(schedule.packings));
      result.schedules.emplace_back(named.name, std::move(schedule));
    }
    budget.begin_stage("finding OPT");
    find_optimum(instance, request.bins, budget, result.opt);
  });
  for (const auto& [policy, schedule] : result.schedules) {
    if (!result.opt.best || schedule.cost < result.opt.best->cost) result.opt.best = schedule;
  }
  return result;
}

}  // namespace gridbound::api
