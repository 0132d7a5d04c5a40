#pragma once

#include <vector>

#include "api/commands/problem.hpp"
#include "api/formats/json.hpp"
#include "engine/worst/worst.hpp"

namespace gridbound::api {

struct WorstRequest {
  Problem problem;
  std::vector<NamedPolicy> policies;
  WorstOptions options = {};
};

struct WorstResult {
  Problem problem;
  std::vector<std::pair<std::string, WorstCase>> cases;  // by policy
  std::optional<Stopped> stopped;
};

WorstResult run(const WorstRequest& request, Budget& budget);

std::string text_of(const WorstResult& result);
Json json_of(const WorstResult& result);
// It must not have stopped.
std::string latex_of(const WorstResult& result);

}  // namespace gridbound::api
