#include <fmt/format.h>

#include "api/commands/audit.hpp"
#include "api/views/table.hpp"

namespace gridbound::api {

std::string text_of(const AuditResult& result) {
  Table table{{"claim", "result", "cases", "statement"}};
  std::string counterexamples;
  for (const auto& [claim, finding] : result.findings) {
    const char* const failure = claim.known_slip ? "known slip" : "FAILS";
    table.push_back({claim.name, finding.counterexample ? failure : "holds", std::to_string(finding.cases),
                     claim.statement});
    if (finding.counterexample)
      counterexamples += fmt::format("  {}: {}\n", claim.name, *finding.counterexample);
  }
  return table_text(table) +
         (counterexamples.empty() ? "" : "\nSmallest counterexamples:\n" + counterexamples);
}

Json json_of(const AuditResult& result) {
  Json json{{"claims", Json::array()}};
  for (const auto& [claim, finding] : result.findings) {
    json["claims"].push_back(
        {{"name", claim.name},
         {"holds", !finding.counterexample},
         {"cases", finding.cases},
         {"counterexample", finding.counterexample ? Json(*finding.counterexample) : Json()},
         {"known_slip", claim.known_slip},
         {"statement", claim.statement}});
  }
  return json;
}

}  // namespace gridbound::api
