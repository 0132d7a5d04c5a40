#include "api/commands/bounds.hpp"

#include <algorithm>

#include "engine/policies/builtin.hpp"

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
    if (!request.with_curves) return;
    constexpr Count kSmall = 24;
    RatioCurves curves;
    for (const std::string& policy : default_policy_names(Instance::restricted(1, 1, 2))) {
      auto& points = curves.emplace_back(policy, RatioCurves::value_type::second_type()).second;
      for (Count large = 0; large <= 2 * kSmall; ++large)
        points.emplace_back(Ratio(large, kSmall), limit_ratio(policy, kSmall, large, budget));
    }
    result.curves = std::move(curves);
  });
  return result;
}

}  // namespace gridbound::api
