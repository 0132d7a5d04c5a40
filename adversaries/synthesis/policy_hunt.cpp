#include "adversaries/synthesis/policy_hunt.hpp"

#include <set>

#include "adversaries/synthesis/parameters.hpp"
#include "engine/model/tasks.hpp"

namespace gridbound {

void hunt_policy(std::vector<ItemSet> sets, const std::function<Rational(const ItemSet&)>& ratio_on,
                 const HuntOptions& options, const Budget& budget, PolicyHunt& result) {
  using Found = PolicyHunt::Found;
  std::mt19937_64 random(options.seed);
  std::vector<Found> kept;
  std::set<std::pair<std::string, Affine>> seen;
  for (;; ++result.rounds) {
    budget.check();
    for (ItemSet& set : sets) {
      for (ItemSet::Item& item : set.items) item.count = 1;
    }
    std::erase_if(sets,
                  [&](const ItemSet& set) { return !seen.emplace(set.items_text(), set.max_bin).second; });
    std::vector<std::optional<Found>> found(sets.size());
    std::vector<std::string> refusals(sets.size());
    const auto stopped = until_stopped([&] {
      parallel_tasks(std::size_t{0}, sets.size(), [&](std::size_t at) {
        try {
          found[at] = Found{sets[at], ratio_on(sets[at])};
        } catch (const InputError& error) {
          refusals[at] = error.what();
        }
      });
    });
    for (const std::optional<Found>& each : found) {
      if (!each) continue;
      ++result.candidates;
      if (!result.best || each->ratio > result.best->ratio) result.best = each;
      // The newer of two equals goes first, so that the search walks across plateaus.
      kept.insert(std::ranges::lower_bound(kept, each->ratio, std::greater(), &Found::ratio), *each);
    }
    if (stopped) throw Stopped(*stopped);
    if (kept.empty()) throw InputError(refusals.front());
    if (result.rounds == options.rounds) return;
    if (kept.size() > parameters::kPolicySetsKept)
      kept.erase(kept.begin() + parameters::kPolicySetsKept, kept.end());
    sets.clear();
    while (sets.size() < parameters::kPolicySetsPerRound)
      sets.push_back(varied(any_of_list(random, kept).set, options.space, random));
  }
}

}  // namespace gridbound
