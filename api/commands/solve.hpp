#pragma once

#include "api/commands/problem.hpp"
#include "api/formats/json.hpp"
#include "engine/game/solve.hpp"

namespace gridbound::api {

struct SolveRequest {
  Problem problem;
  SolveOptions options = {};
};

struct SolveResult : Solution {
  Problem problem;
  std::optional<Ratio> at;

  // Whether some algorithm guarantees the ratio `at`, if the interval tells.
  std::optional<bool> holds() const {
    if (!at || (proven.lower <= *at && *at < proven.upper)) return std::nullopt;
    return *at >= proven.upper;
  }
};

inline SolveResult run(const SolveRequest& request, Budget& budget) {
  return {solve(request.problem.instance, budget, request.options), request.problem, request.options.at};
}

std::string text_of(const SolveResult& result);
Json json_of(const SolveResult& result);

}  // namespace gridbound::api
