#pragma once

#include <vector>

#include "api/formats/json.hpp"
#include "verify/paper/audit.hpp"

namespace gridbound::api {

struct AuditRequest {
  std::vector<audit::Statement> statements = audit::claims();
  audit::Settings settings = {};
};

struct AuditResult {
  // After a stop, those that were finished.
  std::vector<std::pair<audit::Statement, audit::Finding>> findings;
  std::optional<Stopped> stopped;

  // Whether a statement fails that is not a known slip.
  bool refuted() const;
};

AuditResult run(const AuditRequest& request, Budget& budget);

std::string text_of(const AuditResult& result);
Json json_of(const AuditResult& result);

}  // namespace gridbound::api
