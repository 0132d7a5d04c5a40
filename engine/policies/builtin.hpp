#pragma once

#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "engine/policies/policy.hpp"

namespace gridbound {

// The policy called `name`, which may be a word such as "word:LLS" or a rule such as "fill:2/3"; null if
// there is none. Throws InputError if it does not apply to the instance.
std::unique_ptr<Policy> builtin_policy(std::string_view name, const Instance& instance);

// The P/Q of a name "fill:P/Q", and nothing for another name.
std::optional<Ratio> fill_share(std::string_view name);

std::vector<std::string> builtin_policy_names();

// The paper's five where they apply, else the two greedy ones.
std::vector<std::string> default_policy_names(const Instance& instance);

// Throws InputError unless the instance has the paper's sizes.
void require_paper_sizes(const Instance& instance);

}  // namespace gridbound
