#include "api/commands/policy_hunt.hpp"

#include <algorithm>
#include <set>

#include "api/commands/hunt.hpp"
#include "api/formats/errors.hpp"
#include "engine/model/tasks.hpp"

namespace gridbound::api {
namespace {

using Found = PolicyHuntResult::Found;
constexpr std::size_t kSetsPerRound = 32;
constexpr std::size_t kSetsKept = 12;

Found proven_on(const RatioSubject& subject, const ItemSet& set, Budget& budget) {
  const RatioResult result = run(RatioRequest{{subject}, true, {}, true}, budget);
  if (result.stopped) throw Stopped(*result.stopped);
  return {set, result.answers.front().proof.lower};
}

void climb(const PolicyHuntRequest& request, Budget& budget, PolicyHuntResult& result) {
  std::mt19937_64 random(request.seed);
  std::vector<ItemSet> sets = item_families(request.space);
  if (sets.empty())
    throw RequestError("no items to start from suit " + field("min-bin") + " and " + field("max-bin"));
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
          found[at] = proven_on(request.subject_on(sets[at]), sets[at], budget);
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
    if (kept.empty()) throw RequestError(refusals.front());
    if (result.rounds == request.rounds) return;
    if (kept.size() > kSetsKept) kept.erase(kept.begin() + kSetsKept, kept.end());
    sets.clear();
    while (sets.size() < kSetsPerRound)
      sets.push_back(varied(kept[random() % kept.size()].set, request.space, random));
  }
}

}  // namespace

PolicyHuntResult run(const PolicyHuntRequest& request, Budget& budget) {
  PolicyHuntResult result{.seed = request.seed};
  result.stopped = until_stopped([&] { climb(request, budget, result); });
  if (!result.best) return result;
  result.policy = request.subject_on(result.best->set).name;
  result.min_bin = result.best->set.min_bin(request.space);
  if (ends_a_hunt(result.stopped, request.rounds.has_value())) result.stopped.reset();
  return result;
}

}  // namespace gridbound::api
