#pragma once

#include <vector>

#include "api/commands/problem.hpp"
#include "api/formats/json.hpp"
#include "engine/offline/offline.hpp"

namespace gridbound::api {

struct ReplayRequest {
  Problem problem;
  std::vector<NamedPolicy> policies;
  Bins bins;
};

struct ReplayResult {
  Problem problem;
  Bins bins;
  std::vector<std::pair<std::string, Schedule>> schedules;  // by policy; after a stop, of those that finished
  OptBounds opt;
  std::optional<Stopped> stopped;

  bool opt_is_known() const { return opt.best && opt.best->cost == opt.lower; }
  // Beside the best packing that is known for OPT.
  std::vector<NamedReplay> replays() const;
};

ReplayResult run(const ReplayRequest& request, Budget& budget);

std::string text_of(const ReplayResult& result);
Json json_of(const ReplayResult& result);

}  // namespace gridbound::api
