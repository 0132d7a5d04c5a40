#include "api/commands/audit.hpp"

#include <algorithm>
#include "engine/model/tasks.hpp"

namespace gridbound::api {

bool AuditResult::refuted() const {
  return std::ranges::any_of(
      findings, [](const auto& entry) { return entry.second.counterexample && !entry.first.known_slip; });
}

AuditResult run(const AuditRequest& request, Budget& budget) {
  std::vector<std::optional<audit::Finding>> findings(request.statements.size());
  AuditResult result;
  result.stopped = until_stopped([&] {
    parallel_jobs(findings.size(), [&](std::size_t at) {
      findings[at] = audit::run(request.statements[at], request.settings, budget);
    });
  });
  for (std::size_t at = 0; at < findings.size(); ++at) {
    if (findings[at]) result.findings.emplace_back(request.statements[at], *findings[at]);
  }
  return result;
}

}  // namespace gridbound::api
