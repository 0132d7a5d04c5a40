#include "api/commands/adversary.hpp"

namespace gridbound::api {

AdversaryResult run(const AdversaryRequest& request, Budget& budget) {
  const Problem& problem = request.problem;
  AdversaryResult result{problem, request.all_replies, {}, {}, {}};
  result.stopped = until_stopped([&] {
    for (const NamedPolicy& named : request.policies) {
      Encounter met = playing(named, problem.symbols, [&](const Policy& policy) {
        return play_theorem_adversary(problem.instance, policy, budget);
      });
      // No view shows the packings, which can be many.
      met.replay.alg.packings = std::vector<Packing>();
      met.replay.opt.packings = std::vector<Packing>();
      result.encounters.emplace_back(named.name, std::move(met));
    }
    result.replies = best_replies(problem.instance, budget);
  });
  return result;
}

}  // namespace gridbound::api
