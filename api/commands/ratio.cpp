#include "api/commands/ratio.hpp"

#include <algorithm>

#include "api/formats/certificate_file.hpp"
#include "api/formats/strategy_file.hpp"
#include "api/messages/errors.hpp"
#include "api/system/files.hpp"
#include "engine/ratio/growing_s.hpp"
#include "verify/certificates/coq_theorem.hpp"
#include "verify/certificates/ratio_certificate.hpp"

namespace gridbound::api {
namespace {

CounterProgram program_for(const RatioSubject& subject, const Problem& problem, ReadingOptions options,
                           Budget& budget) {
  for (std::size_t kind = 0; kind < std::min(problem.instance.kinds(), CounterProgram::kMaxSizes); ++kind)
    options.names.push_back(sizes_text(1U << kind, problem.instance, problem.symbols));
  try {
    return program_of(problem.instance, subject.make, options, budget);
  } catch (const UnreadableError& error) {
    throw InputError(
        error.what() +
        (error.bin() ? "\n  on a bin of size " + size_text(*error.bin(), problem.symbols) : "") +
        "\n  docs/ratio.md says what can be read from a function; a strategy file needs no reading");
  } catch (const PolicyError& error) {
    if (!problem.symbols.limit) throw;
    throw PolicyError(
        error.what() + fmt::format("\n  as S grows, it is asked with a smallest item of size {}",
                                   problem.instance.sizes().front()),
        error.bins());
  }
}

// With the letters and units in which replay reads it.
std::pair<Problem, Bins> for_replay(const FamilyMember& member, const Problem& problem) {
  const Units& units = problem.symbols.units;
  if (!problem.symbols.limit) return {{member.instance, problem.symbols}, member.bins};
  const auto [yardstick, instance, bins] = at_readable_s(member, yardstick_of(problem));
  const Size s = yardstick.unit * units.per_s;
  return {{instance, {s, instance.max_bin(), !units.epsilon, {units.per_one * (units.epsilon ? s : 1)}}},
          bins};
}

void add_member(RatioResult::Answer& answer, std::int64_t scale, Budget& budget) {
  const FamilyMember member =
      member_of(*answer.machine, *answer.proof.family, scale, answer.subject.make, budget);
  const Bins& bins = answer.member.emplace(for_replay(member, answer.subject.problem)).second;
  answer.member_alg = cost_on(bins, member.alg);
  answer.member_offline = std::min(cost_on(bins, member.offline), answer.member_alg);
}

}  // namespace

Machine machine_for(const RatioSubject& subject, bool any_proportion, Budget& budget) {
  const Problem& problem = subject.problem;
  if (subject.strategy)
    return machine_of(problem.instance, yardstick_of(problem), any_proportion, *subject.strategy, budget);
  CounterProgram program = program_for(subject, problem, {any_proportion, !subject.built_in}, budget);
  if (const auto& other = subject.at_another_s;
      other &&
      !same_but_for_s(program, yardstick_of(problem),
                      program_for(subject, *other, {any_proportion, false}, budget), yardstick_of(*other),
                      other->symbols.units.per_s / problem.symbols.units.per_s))
    throw RequestError("its answers depend on S, so nothing can be proven as S grows; give " + field("size"));
  return machine_of(problem.instance, yardstick_of(problem), any_proportion, std::move(program), budget);
}

bool rules_are_read(const RatioSubject& subject) {
  return !subject.built_in && !subject.strategy && !subject.make(subject.problem.instance)->program();
}

RatioResult run(const RatioRequest& request, Budget& budget) {
  RatioResult result{{}, request.any_proportion, {}};
  for (const RatioSubject& subject : request.subjects) {
    const Problem& problem = subject.problem;
    RatioResult::Answer& answer = result.answers.emplace_back(RatioResult::Answer{
        subject, trivial_ratio(problem.instance, yardstick_of(problem), request.any_proportion), {}, {}});
    budget.begin_stage("bounding " + subject.name);
    const auto stopped = until_stopped([&] {
      answer.machine = blaming(field("policy") + ' ' + subject.name, [&] {
        return std::make_shared<Machine>(machine_for(subject, request.any_proportion, budget));
      });
      answer.rules_were_read = rules_are_read(subject);
      prove_closely(answer.machine, budget, answer.proof,
                    {.finish_below = request.lower_only ? std::optional<Rational>(0) : std::nullopt});
      if (request.scale && answer.proof.family)
        blaming(field("scale"), [&] { add_member(answer, *request.scale, budget); });
    });
    if (stopped) result.stopped = stopped;
  }
  if (request.adversary && !result.stopped) {
    budget.begin_stage("branching");
    RationalInterval proven = trivial_interval(*request.adversary);
    result.stopped = until_stopped([&] {
      result.forced.emplace(*request.adversary,
                            prove(*request.adversary, Algorithms::kDeterministic, budget, proven));
    });
  }
  return result;
}

void write_certificate(const std::string& path, const RatioResult& result, const Budget& budget) {
  const RatioResult::Answer& answer = result.answers.front();
  write_certificate_file(
      path, [&](std::ostream& out) { write_certificate(out, *answer.machine, answer.proof); }, budget);
}

void write_coq_theorem(const std::string& path, const RatioResult& result, const Budget& budget) {
  const RatioResult::Answer& answer = result.answers.front();
  write_file(
      path,
      [&](std::ostream& out) {
        if (!result.forced) return write_coq_theorem(out, *answer.machine, answer.proof);
        write_coq_theorem(out, result.forced->first, result.forced->second, *answer.machine, answer.proof);
      },
      budget);
}

}  // namespace gridbound::api
