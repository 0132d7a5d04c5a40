#include "api/commands/curve.hpp"

#include "api/formats/certificate_file.hpp"
#include "api/messages/errors.hpp"
#include "verify/certificates/ratio_certificate.hpp"
#include "verify/certificates/tree_certificate.hpp"

namespace gridbound::api {
namespace {

Machine machine_at(RatioSubject subject, Proportion at, Budget& budget) {
  const Configuration counts{static_cast<Count>(at.small), static_cast<Count>(at.large)};
  subject.problem.instance = subject.problem.instance.with_counts(counts);
  if (auto& other = subject.at_another_s) other->instance = other->instance.with_counts(counts);
  return machine_for(subject, false, budget);
}

void find_curve(RatioCurveResult::Answer& answer, Budget& budget) {
  answer.rules_were_read = rules_are_read(answer.subject);
  std::optional<Machine> machine;
  try {
    machine = machine_for(answer.subject, true, budget);
  } catch (const InputError& error) {
    const std::string reason = error.what();
    answer.why_no_formula = reason.substr(0, reason.find('\n'));
  }
  if (machine) return prove_curve(std::move(*machine), budget, answer);
  prove_points([&](Proportion at) { return machine_at(answer.subject, at, budget); }, budget, answer);
}

}  // namespace

TreeCurveResult run(const TreeCurveRequest& request, Budget& budget) {
  TreeCurveResult result{{}, request, {}};
  budget.begin_stage("branching");
  result.stopped = until_stopped([&] { prove_curve(request.trees, request.algorithms, budget, result); });
  return result;
}

RatioCurveResult run(const RatioCurveRequest& request, Budget& budget) {
  RatioCurveResult result;
  for (const RatioSubject& subject : request.subjects) {
    RatioCurveResult::Answer& answer = result.answers.emplace_back(RatioCurveResult::Answer{{}, subject});
    budget.begin_stage("bounding " + subject.name);
    const auto stopped = until_stopped(
        [&] { blaming(field("policy") + ' ' + subject.name, [&] { find_curve(answer, budget); }); });
    if (stopped) result.stopped = stopped;
  }
  if (request.adversary && !result.stopped)
    result.stopped = result.forced.emplace(run(*request.adversary, budget)).stopped;
  return result;
}

void write_certificate(const std::string& path, const TreeCurveResult& result, const Budget& budget) {
  write_certificate_file(
      path, [&](std::ostream& out) { gridbound::write_certificate(out, result.request.trees, result); },
      budget);
}

void write_certificate(const std::string& path, const RatioCurveResult& result, const Budget& budget) {
  write_certificate_file(
      path, [&](std::ostream& out) { gridbound::write_certificate(out, result.answers.front()); }, budget);
}

}  // namespace gridbound::api
