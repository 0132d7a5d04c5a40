#pragma once

#include <optional>
#include <string>

#include "api/formats/json.hpp"
#include "engine/model/budget.hpp"
#include "verify/checker/verdict.hpp"

namespace gridbound::api {

struct CheckRequest {
  std::string path;
};

struct CheckResult {
  std::optional<checker::Verdict> proven;
  std::string fault;  // why it is invalid
  std::optional<Stopped> stopped;
};

// What gridbound-check does, in this process. Throws InputError if the file cannot be read.
CheckResult run(const CheckRequest& request, Budget& budget);

std::string text_of(const CheckResult& result);
Json json_of(const CheckResult& result);

}  // namespace gridbound::api
