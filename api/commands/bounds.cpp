#include "api/commands/bounds.hpp"

#include <algorithm>

namespace gridbound::api {

bool BoundsResult::refuted() const {
  return std::ranges::any_of(rows, [](const Row& row) { return !row.failures.empty(); });
}

BoundsResult run(const BoundsRequest& request, Budget& budget) {
  BoundsResult result;
  result.stopped = until_stopped([&] {
    for (const BoundsCase& of : request.cases) {
      const Problem problem{of.instance(), {of.size, of.instance().max_bin()}};
      BoundsResult::Row row{measure_bounds(of, budget), {}, {}};
      row.policies.emplace_back("two-phase", row.two_phase);
      for (const NamedPolicy& named :
           request.policies ? request.policies(problem) : std::vector<NamedPolicy>()) {
        if (named.name == "two-phase") continue;
        row.policies.emplace_back(named.name, playing(named, problem.symbols, [&](const Policy& policy) {
                                    return measure_policy(problem.instance, policy, budget);
                                  }));
      }
      row.failures = check_lower_bound(row);
      for (const auto& [name, bound] : row.policies)
        std::ranges::copy(check_upper_bound(row, name, bound), std::back_inserter(row.failures));
      result.rows.push_back(std::move(row));
    }
  });
  return result;
}

}  // namespace gridbound::api
