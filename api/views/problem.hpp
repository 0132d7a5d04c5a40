#pragma once

#include <string>

#include "api/commands/problem.hpp"
#include "api/formats/json.hpp"

namespace gridbound::api {

// The first line of a command's output.
std::string problem_text(const Problem& problem);

// An object that starts with the instance, and with Theorem 3.1's limit where it applies.
Json problem_json(const Problem& problem);

// policy, ratio, alg, opt and bins.
Json result_json(const std::string& policy, const Replay& replay, const Symbols& symbols);

// The line that says so, for answers that rest on a policy's by_class.
std::string promise_text(const std::string& policy);

}  // namespace gridbound::api
