#include "api/commands/worst.hpp"

#include "adversaries/quick_witness.hpp"

namespace gridbound::api {

WorstResult run(const WorstRequest& request, Budget& budget) {
  const Problem& problem = request.problem;
  WorstResult result{problem, {}, {}};
  for (const NamedPolicy& named : request.policies) {
    WorstCase worst = playing(named, problem.symbols, [&](const Policy& policy) {
      return worst_case(problem.instance, policy, budget, request.options);
    });
    if (worst.stopped) result.stopped = worst.stopped;
    // Only a certificate needs the graph, and that is for one policy.
    if (request.policies.size() > 1) worst.graph.reset();
    result.cases.emplace_back(named.name, std::move(worst));
  }
  for (std::size_t at = 0; at < result.cases.size(); ++at) {
    if (result.cases[at].second.witness) continue;
    Budget moment(
        {.time = std::chrono::milliseconds(1 + 300 / result.cases.size()), .memory = std::size_t{16} << 20U});
    result.cases[at].second.witness =
        playing(request.policies[at], problem.symbols,
                [&](const Policy& policy) { return quick_witness(problem.instance, policy, moment); });
  }
  return result;
}

}  // namespace gridbound::api
