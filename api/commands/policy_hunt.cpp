#include "api/commands/policy_hunt.hpp"

#include "adversaries/synthesis/policy_hunt.hpp"
#include "api/commands/hunt.hpp"
#include "api/messages/errors.hpp"

namespace gridbound::api {

PolicyHuntResult run(const PolicyHuntRequest& request, Budget& budget) {
  const std::vector<ItemSet> starts = item_families(request.space);
  if (starts.empty())
    throw RequestError("no items to start from suit " + field("min-bin") + " and " + field("max-bin"));
  const auto ratio_on = [&](const ItemSet& set) {
    const RatioResult result = run(RatioRequest{{request.subject_on(set)}, true, {}, true}, budget);
    if (result.stopped) throw Stopped(*result.stopped);
    return result.answers.front().proof.lower;
  };
  PolicyHunt found;
  const auto stopped = until_stopped([&] {
    hunt_policy(starts, ratio_on, {.space = request.space, .seed = request.seed, .rounds = request.rounds},
                budget, found);
  });
  PolicyHuntResult result{
      .seed = request.seed, .rounds = found.rounds, .candidates = found.candidates, .stopped = stopped};
  if (!found.best) return result;
  result.best = {found.best->set, found.best->ratio};
  result.policy = request.subject_on(found.best->set).name;
  result.min_bin = found.best->set.min_bin(request.space);
  if (ends_a_hunt(stopped, request.rounds.has_value())) result.stopped.reset();
  return result;
}

}  // namespace gridbound::api
