#include "api/commands/audit.hpp"

#include <tbb/parallel_for.h>

#include <algorithm>

namespace gridbound::api {

bool AuditResult::refuted() const {
  return std::ranges::any_of(
      findings, [](const auto& entry) { return entry.second.counterexample && !entry.first.known_slip; });
}

AuditResult run(const AuditRequest& request, Budget& budget) {
  std::vector<std::optional<audit::Finding>> findings(request.statements.size());
  AuditResult result;
  result.stopped = until_stopped([&] {
    tbb::parallel_for(
        std::size_t{0}, findings.size(),
        [&](std::size_t at) { findings[at] = audit::run(request.statements[at], request.settings, budget); },
        tbb::simple_partitioner());
  });
  for (std::size_t at = 0; at < findings.size(); ++at) {
    if (findings[at]) result.findings.emplace_back(request.statements[at], *findings[at]);
  }
  return result;
}

}  // namespace gridbound::api
