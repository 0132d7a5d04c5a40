#include "api/commands/optimal.hpp"

#include "api/formats/certificate_file.hpp"
#include "api/system/files.hpp"
#include "verify/certificates/coq_theorem.hpp"
#include "verify/certificates/ratio_certificate.hpp"

namespace gridbound::api {
namespace {

// The picture can do without it, so this has only a moment once the time is up.
void add_family(MatchingPair::Above& above, const Budget& budget) {
  constexpr std::chrono::milliseconds kMoment(200);
  Limits limits = budget.remaining();
  if (limits.time) limits.time = std::max(*limits.time, kMoment);
  Budget own(limits);
  RatioProof again = trivial_ratio(above.machine->instance, above.machine->yardstick, false);
  until_stopped([&] { prove_ratio(*above.machine, own, again, {.finish_below = 0}); });
  if (again.lower == above.proof.upper) above.proof.family = std::move(again.family);
}

}  // namespace

OptimalResult run(const OptimalRequest& request, Budget& budget) {
  OptimalResult result{{}, request.problem, request.options.seed, {}};
  result.stopped = until_stopped([&] {
    find_matching_pair(request.problem.instance, yardstick_of(request.problem), request.options, budget,
                       result);
  });
  if (request.with_family && result.above && request.problem.instance.kinds() == 2)
    add_family(*result.above, budget);
  return result;
}

void write_certificate(const std::string& path, const OptimalResult& result, const Budget& budget) {
  write_certificate_file(
      path,
      [&](std::ostream& out) {
        write_certificate(out, result.below.value().scaled, result.below->proof,
                          *result.above.value().machine, result.above->proof);
      },
      budget);
}

void write_coq_theorem(const std::string& path, const OptimalResult& result, const Budget& budget) {
  write_file(
      path,
      [&](std::ostream& out) {
        write_coq_theorem(out, result.below.value().scaled, result.below->proof,
                          *result.above.value().machine, result.above->proof);
      },
      budget);
}

}  // namespace gridbound::api
