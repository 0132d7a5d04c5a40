#include "api/commands/bounds.hpp"

#include <algorithm>

#include "api/commands/curve.hpp"
#include "api/messages/errors.hpp"
#include "engine/policies/builtin.hpp"

namespace gridbound::api {
namespace {

void add_curve(const RatioSubject& subject, Budget& budget, BoundsResult& result) {
  constexpr Count kSmall = 24;  // of the samples, whose ℓ is up to twice that
  const RatioCurveResult found = run(RatioCurveRequest{{subject}}, budget);
  if (found.stopped) throw Stopped(*found.stopped);
  const Curve& curve =
      result.proven.emplace_back(PlottedPolicy{subject.name, found.answers.front().curve}).curve;
  auto& samples = result.curves.emplace_back(subject.name, RatioCurves::value_type::second_type()).second;
  for (Count large = 0; large <= 2 * kSmall; ++large) {
    if (const auto value = curve.value_at(Proportion::of({kSmall, large}).value()))
      samples.emplace_back(Ratio(large, kSmall), *value);
  }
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
    const Instance paper = Instance::restricted(1, 1, kMaxS);
    for (const std::string& name : default_policy_names(paper)) {
      const auto make = [name](const Instance& on) { return builtin_policy(name, on); };
      add_curve({name, {paper, {kMaxS, paper.max_bin(), true, {}, true}}, make, std::nullopt, true}, budget,
                result);
    }
    for (const RatioSubject& subject : request.more_curves) {
      if (std::ranges::count(result.curves, subject.name, &RatioCurves::value_type::first) > 0) continue;
      try {
        add_curve(subject, budget, result);
      } catch (const InputError& error) {
        result.without_curve.push_back(message_of(error));
      }
    }
  });
  return result;
}

}  // namespace gridbound::api
