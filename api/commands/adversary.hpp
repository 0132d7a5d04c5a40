#pragma once

#include <vector>

#include "adversaries/theorem_adversary.hpp"
#include "api/commands/problem.hpp"
#include "api/formats/json.hpp"

namespace gridbound::api {

struct AdversaryRequest {
  Problem problem;
  std::vector<NamedPolicy> policies;
  bool all_replies = false;
};

struct AdversaryResult {
  Problem problem;
  bool all_replies;
  std::vector<std::pair<std::string, Encounter>> encounters;  // by policy
  std::vector<BestReply> replies;                             // empty after a stop
  std::optional<Stopped> stopped;
};

AdversaryResult run(const AdversaryRequest& request, Budget& budget);

std::string text_of(const AdversaryResult& result);
Json json_of(const AdversaryResult& result);

}  // namespace gridbound::api
