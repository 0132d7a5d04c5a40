#include "api/commands/ratio.hpp"
#include "api/request/command.hpp"
#include "api/request/policies.hpp"
#include "api/request/problem.hpp"
#include "engine/policies/builtin.hpp"

namespace gridbound::api {
namespace {

RatioSubject read_subject(const std::string& typed, const WrittenProblem& written,
                          const Arguments& arguments) {
  // The filling rule's cuts are whole multiples of S/P.
  const auto share = names_a_file(typed)
                         ? std::nullopt
                         : blaming(field("policy"), [&] { return fill_share(builtin_name(typed)); });
  if (share && share->denominator() > 1'000)
    throw RequestError(field("policy") + ": a share to fill has a denominator of at most 1000 here");
  const Problem problem = written.at_every_scale(share ? std::max<std::int64_t>(share->numerator(), 1) : 1);
  const PolicySource source = find_policy(typed, problem, arguments);
  RatioSubject subject{source.name, problem, source.make, source.strategy, source.built_in};
  const std::string where = field("policy") + ' ' + source.name;
  if (source.built_in && source.name == "two-phase") {
    if (arguments.has("any-proportion"))
      throw RequestError(where + ": its rules depend on the proportions, so it cannot go with " +
                         field("any-proportion"));
    subject.strategy = two_phase_strategy(problem.instance);
  }
  if (subject.built_in || subject.strategy) return subject;
  const std::unique_ptr<Policy> policy = source.make(problem.instance);
  if (policy->known_graph())
    throw RequestError(where +
                       ": a certificate's algorithm is for one instance, and has no ratio at other scales");
  if (problem.symbols.limit && !policy->by_class()) {
    throw RequestError(where + ": the limit needs the promise by_class = true; without it, give " +
                       field("size"));
  }
  if (problem.symbols.limit) subject.at_another_s = written.at_every_scale(7);
  return subject;
}

Task read_ratio(const Arguments& arguments) {
  const WrittenProblem written = read_written_problem(arguments);
  const Problem problem = written.at_every_scale();
  RatioRequest request{{}, arguments.has("any-proportion"), arguments.integer("scale", 1, kMaxItems)};
  for (const std::string& name : policy_names(arguments, problem.instance)) {
    if (name == "two-phase" && request.any_proportion && !arguments.has("policy")) continue;
    request.subjects.push_back(read_subject(name, written, arguments));
  }
  const auto certificate = arguments.output_path("certificate");
  if (certificate && request.subjects.size() != 1)
    throw RequestError(field("certificate") + " is for one policy; choose it with " + field("policy"));
  const auto task = [=](Budget& budget) {
    const RatioResult result = run(request, budget);
    Report report = report_of(result);
    if (result.answers.front().proof.finished()) {
      report.add_file("certificate", certificate,
                      [result](const std::string& path) { write_certificate(path, result); });
    } else if (certificate) {
      report.notes.emplace_back("no certificate was written");
    }
    return report;
  };
  return {task, instance_json(problem.instance, problem.symbols), problem.instance.kinds()};
}

}  // namespace

Command ratio_command() {
  return {"ratio",
          "Compute and prove each policy's competitive ratio.",
          "(-s N -l N | --items LIST) [FLAGS]",
          problem_options(Scope::kEveryScale) +
              Options{policy_option(),
                      {"any-proportion", "", "the adversary picks the proportions of the items too"},
                      {"scale", "N", "also give the bad sequence for this many times the counts, for replay"},
                      certificate_option()},
          {"-s 3 -l 2", "-s 3 -l 2 --policy two-phase -S 100 --certificate ratio.cert",
           "--items 3xS,2x2S+1 --max-bin 4S+1 --policy fill:2/3 --any-proportion"},
          read_ratio};
}

}  // namespace gridbound::api
