#include "engine/offline/offline.hpp"

#include "engine/offline/frontier.hpp"
#include "engine/offline/selection.hpp"

namespace gridbound {

void find_optimum(const Instance& instance, const Bins& bins, Budget& budget, OptBounds& proven) {
  constexpr std::int64_t kQuickSteps = 4'000'000;
  proven.lower = instance.volume(instance.counts());
  // Within a small budget, the frontier's history would end a run that the other search can finish.
  const auto steps = std::min<std::size_t>(kQuickSteps, budget.memory_limit() / 128);
  proven.best = frontier_optimum(instance, bins, static_cast<std::int64_t>(steps), budget);
  if (proven.best) {
    proven.lower = proven.best->cost;
  } else {
    search_selections(instance, bins, budget, proven);
  }
}

Schedule offline_optimum(const Instance& instance, const Bins& bins, Budget& budget) {
  OptBounds proven;
  find_optimum(instance, bins, budget, proven);
  return std::move(proven.best.value());
}

}  // namespace gridbound
