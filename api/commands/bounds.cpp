#include "api/commands/bounds.hpp"

#include <algorithm>

#include "api/commands/curve.hpp"
#include "api/formats/errors.hpp"
#include "engine/policies/builtin.hpp"

namespace gridbound::api {
namespace {

constexpr Count kSmall = 24;  // curves are sampled with this s, and ℓ up to twice that

RatioCurves::value_type sampled_curve(const RatioSubject& subject, Budget& budget) {
  const RatioCurveResult found = run(RatioCurveRequest{{subject}}, budget);
  if (found.stopped) throw Stopped(*found.stopped);
  RatioCurves::value_type sampled(subject.name, {});
  for (Count large = 0; large <= 2 * kSmall; ++large) {
    if (const auto value = found.answers.front().curve.value_at(Proportion::of({kSmall, large}).value()))
      sampled.second.emplace_back(Ratio(large, kSmall), *value);
  }
  if (sampled.second.empty())
    throw RequestError(field("policy") + ' ' + subject.name + ": the two ends of its ratio differ");
  return sampled;
}

}  // namespace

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
    RatioCurves curves;
    for (const std::string& policy : default_policy_names(Instance::restricted(1, 1, 2))) {
      auto& points = curves.emplace_back(policy, RatioCurves::value_type::second_type()).second;
      for (Count large = 0; large <= 2 * kSmall; ++large)
        points.emplace_back(Ratio(large, kSmall), limit_ratio(policy, kSmall, large, budget));
    }
    result.curves = std::move(curves);
    for (const RatioSubject& subject : request.more_curves) {
      if (std::ranges::count(result.curves, subject.name, &RatioCurves::value_type::first) > 0) continue;
      try {
        result.curves.push_back(sampled_curve(subject, budget));
      } catch (const InputError& error) {
        result.without_curve.push_back(message_of(error));
      }
    }
  });
  return result;
}

}  // namespace gridbound::api
