#pragma once

#include <optional>
#include <string>
#include <vector>

#include "api/commands/problem.hpp"
#include "api/commands/ratio.hpp"
#include "api/request/options.hpp"
#include "api/request/problem.hpp"
#include "engine/policies/phased.hpp"

namespace gridbound::api {

Option policy_option();

// Whether this is read as a file: it has a dot or a slash, and is not a filling rule.
bool names_a_file(const std::string& typed);
// "two-phase" for "Two Phase", and "word:LS" for "WORD: ls".
std::string builtin_name(const std::string& typed);

// What a policy's name or file stands for, on any instance with the problem's sizes.
struct PolicySource {
  std::string name;
  PolicyMaker make;
  std::optional<PhasedStrategy> strategy;  // if it is a strategy file
  bool built_in = false;
};

// Each throws InputError if the name is unknown, or the policy does not suit the instance.
PolicySource find_policy(const std::string& typed, const Problem& problem, const Arguments& arguments = {});
NamedPolicy load_policy(const std::string& typed, const Problem& problem, const Arguments& arguments = {});

// The names that were asked for, in order, or the default ones.
std::vector<std::string> policy_names(const Arguments& arguments, const Instance& instance);
std::vector<NamedPolicy> read_policies(const Arguments& arguments, const Problem& problem);

// The policy on all instances with these sizes. Throws InputError if it can have no ratio there.
RatioSubject read_ratio_subject(const std::string& typed, const WrittenProblem& written, bool any_proportion,
                                const Arguments& arguments);

// Throws InputError if a file is asked for that can hold only one policy, and there are several.
void require_one_policy(const Arguments& arguments, std::size_t policies);

// Throws InputError if a search cannot ask the policy about every bin.
void require_askable(const NamedPolicy& named, const Instance& instance);

}  // namespace gridbound::api
