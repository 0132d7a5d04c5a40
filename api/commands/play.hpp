#pragma once

#include "adversaries/tree/play.hpp"
#include "api/commands/replay.hpp"

namespace gridbound::api {

struct PlayRequest {
  ScaledTree tree;  // at one S
  std::int64_t scale;
  Problem problem;  // its instance is instance_of(tree, scale)
  std::vector<NamedPolicy> policies;
};

struct PlayResult {
  struct Game {
    TreePlay play;
    ReplayResult replay;
  };
  PlayRequest request;
  std::vector<Game> games;  // by policy
  std::optional<Stopped> stopped;
};

PlayResult run(const PlayRequest& request, Budget& budget);

std::string text_of(const PlayResult& result);
Json json_of(const PlayResult& result);

}  // namespace gridbound::api
