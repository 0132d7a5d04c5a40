#include "api/request/policies.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <filesystem>

#include "api/formats/numbers.hpp"
#include "api/formats/rules_file.hpp"
#include "api/formats/strategy_file.hpp"
#include "engine/policies/builtin.hpp"
#include "engine/policies/player.hpp"
#include "verify/certificates/certificate_policy.hpp"
#include "verify/checker/lines.hpp"

namespace gridbound::api {
namespace {

ListedPolicy policy_from_certificate(const std::string& path, const Instance& instance,
                                     const Budget& budget) {
  try {
    return certificate_policy(*checker::open_certificate(path), instance, budget);
  } catch (const checker::Unreadable& error) {
    throw InputError(std::string("cannot read it: ") + error.what());
  }
}

// A curve has no counts for which to give the thresholds.
void warn_of_thresholds(const std::string& path, const PhasedStrategy& strategy,
                        const std::vector<Rational>& amounts, const Problem& problem,
                        const Arguments& arguments) {
  if (!arguments.has("curve")) {
    arguments.warn(path, doubts_about_thresholds(strategy, amounts, problem.instance, problem.symbols));
  } else if (strategy.phases.size() > 1) {
    arguments.warn(path, {"its thresholds scale with the number of all items, in every proportion"});
  }
}

PolicySource policy_in_toml(const std::string& path, const Problem& problem, const Arguments& arguments) {
  const Budget& budget = *arguments.budget;
  const std::string text = blaming(field("policy"), [&] { return read_text(path, budget); });
  return blaming(field("policy") + ' ' + path, [&]() -> PolicySource {
    if (lists_rules(text)) {
      std::vector<std::string> warnings;
      const auto program = std::make_shared<const CounterProgram>(
          parse_rules(text, problem.instance, problem.symbols, warnings, budget));
      arguments.warn(path, warnings);
      return {path, [program](const Instance& instance) {
                return std::make_unique<ProgramPolicy>(instance, program);
              }};
    }
    const StrategyFile file = parse_strategy_file(text, problem.instance, problem.symbols, budget);
    arguments.warn(path, file.warnings);
    warn_of_thresholds(path, file.strategy, file.amounts, problem, arguments);
    return {path,
            [strategy = file.strategy](const Instance& instance) {
              return std::make_unique<PhasedPolicy>(instance, strategy);
            },
            file.strategy};
  });
}

}  // namespace

std::string builtin_name(const std::string& typed) {
  std::string name = canonical_name(typed);
  if (name.find(':') == std::string::npos || !(name.starts_with("word") || name.starts_with("fill")))
    return name;
  if (name.starts_with("fill")) {
    return "fill:" + blaming(field("policy") + ' ' + name, [&] {
                       return parse_fraction(typed.substr(typed.find(':') + 1));
                     }).text();
  }
  std::erase(name, '-');
  std::ranges::replace(name, 's', 'S');
  std::ranges::replace(name, 'l', 'L');
  return name;
}

Option policy_option() {
  return {
      "policy",
      "P",
      fmt::format(
          "{}, a word such as word:LLS, a rule such as fill:2/3, a .lua file, a .toml strategy, or a "
          "certificate that lists "
          "an algorithm. May be repeated (default: the paper's five on its sizes, else the two greedy ones)",
          fmt::join(builtin_policy_names(), ", ")),
      "",
      '\0',
      true};
}

bool names_a_file(const std::string& typed) {
  const std::string name = canonical_name(typed);
  const bool fills =
      name.starts_with("fill:") && name.find_first_not_of("0123456789./-", 5) == std::string::npos;
  return !fills && typed.find_first_of("./") != std::string::npos;
}

PolicySource find_policy(const std::string& typed, const Problem& problem, const Arguments& arguments) {
  if (arguments.own_policies.contains(typed)) return {typed, arguments.own_policies.at(typed)};
  const std::string where = field("policy");
  if (lower_case(typed).ends_with(".lua")) {
    return {typed,
            [where, typed, source = blaming(where, [&] { return read_text(typed, *arguments.budget); }),
             print = arguments.on_print](const Instance& instance) {
              return blaming(where, [&] { return lua_policy(source, typed, instance, print); });
            }};
  }
  if (lower_case(typed).ends_with(".toml")) return policy_in_toml(typed, problem, arguments);
  const std::string name = names_a_file(typed) ? typed : builtin_name(typed);
  if (!names_a_file(typed) &&
      blaming(where + ' ' + name, [&] { return builtin_policy(name, problem.instance); })) {
    return {name, [name](const Instance& instance) { return builtin_policy(name, instance); }, std::nullopt,
            true};
  }
  if (std::error_code ignored; names_a_file(typed) || std::filesystem::is_regular_file(typed, ignored)) {
    ListedPolicy listed = blaming(where + ' ' + typed, [&] {
      return policy_from_certificate(typed, problem.instance, *arguments.budget);
    });
    if (listed.strategy) warn_of_thresholds(typed, *listed.strategy, listed.counts, problem, arguments);
    if (!listed.strategy && !listed.counts.empty() &&
        !std::ranges::equal(listed.counts, lowest_terms(problem.instance.counts())))
      arguments.warn(typed, {"its rules compare the counts, and were listed for other proportions"});
    return {typed, std::move(listed.make), std::move(listed.strategy)};
  }
  throw RequestError(where + ": unknown policy " + quote(typed) + suggestion(name, builtin_policy_names()));
}

NamedPolicy load_policy(const std::string& typed, const Problem& problem, const Arguments& arguments) {
  const PolicySource source = find_policy(typed, problem, arguments);
  return {source.name, source.make(problem.instance)};
}

std::vector<std::string> policy_names(const Arguments& arguments, const Instance& instance) {
  return arguments.has("policy") ? arguments.all("policy") : default_policy_names(instance);
}

std::vector<NamedPolicy> read_policies(const Arguments& arguments, const Problem& problem) {
  std::vector<NamedPolicy> policies;
  for (const std::string& name : policy_names(arguments, problem.instance))
    policies.push_back(load_policy(name, problem, arguments));
  return policies;
}

RatioSubject read_ratio_subject(const std::string& typed, const WrittenProblem& written, bool any_proportion,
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
  if (source.built_in && source.name == "two-phase" && any_proportion) {
    throw RequestError(where + ": its rules depend on the proportions, so it cannot go with " +
                       field("any-proportion") + " or with hunt");
  }
  if (subject.built_in || subject.strategy) return subject;
  const std::unique_ptr<Policy> policy = source.make(problem.instance);
  if (blaming(where, [&] { return policy->program(); })) return subject;
  if (policy->known_graph())
    throw RequestError(where +
                       ": a certificate's algorithm is for one instance, and has no ratio at other scales");
  if (problem.symbols.limit && !policy->by_class()) {
    throw RequestError(where + ": an answer as S grows needs the promise by_class = true; without it, give " +
                       field("size"));
  }
  if (problem.symbols.limit) subject.at_another_s = written.at_every_scale(7);
  return subject;
}

void require_one_policy(const Arguments& arguments, std::size_t policies) {
  for (const char* const name : {"rules", "certificate", "coq"}) {
    if (arguments.has(name) && policies != 1)
      throw RequestError(field(name) + " is for one policy; choose it with " + field("policy"));
  }
}

void require_askable(const NamedPolicy& named, const Instance& instance) {
  blaming(field("policy") + ' ' + named.name, [&] { return uniform_ranges(instance, *named.policy); });
}

}  // namespace gridbound::api
