#include "verify/audit/audit.hpp"

#include <fmt/core.h>
#include <tbb/parallel_for.h>

#include "cli/command.hpp"
#include "cli/output/table.hpp"

namespace gridbound::cli {
namespace {

using audit::Claim;
using audit::Finding;

// "lemma-4.5" and "Lemma 4.5" are one name.
std::string letters_and_digits(const std::string& name) {
  std::string key = lower_case(name);
  std::erase_if(key, [](unsigned char letter) { return std::isalnum(letter) == 0; });
  return key;
}

std::vector<Claim> read_claims(const Arguments& arguments) {
  if (arguments.operands().empty()) return audit::claims();
  std::string typed;
  for (const std::string& word : arguments.operands()) typed += (typed.empty() ? "" : " ") + word;
  std::vector<std::string> names;
  for (const Claim& claim : audit::claims()) {
    const std::string key = letters_and_digits(typed);
    if (key == letters_and_digits(claim.name) ||
        key == letters_and_digits(claim.name.substr(claim.name.find(' ')))) {
      return {claim};
    }
    names.push_back(claim.name);
  }
  throw InputError("unknown claim " + quote(typed) + suggestion(typed, names));
}

Report run(const std::vector<Claim>& claims, const audit::Settings& settings, Budget& budget) {
  std::vector<std::optional<Finding>> findings(claims.size());
  const auto stopped = until_stopped([&] {
    tbb::parallel_for(
        std::size_t{0}, claims.size(),
        [&](std::size_t at) { findings[at] = audit::run(claims[at], settings, budget); },
        tbb::simple_partitioner());
  });

  Report report;
  report.json["claims"] = Json::array();
  Table table{{"claim", "result", "cases", "statement"}};
  std::string counterexamples;
  for (std::size_t at = 0; at < claims.size(); ++at) {
    const Claim& claim = claims[at];
    if (!findings[at]) continue;
    const auto& [cases, counterexample] = *findings[at];
    const char* const failure = claim.known_slip ? "known slip" : "FAILS";
    table.push_back({claim.name, counterexample ? failure : "holds", std::to_string(cases), claim.statement});
    report.json["claims"].push_back({{"name", claim.name},
                                     {"holds", !counterexample},
                                     {"cases", cases},
                                     {"counterexample", counterexample ? Json(*counterexample) : Json()},
                                     {"known_slip", claim.known_slip},
                                     {"statement", claim.statement}});
    if (counterexample) counterexamples += fmt::format("  {}: {}\n", claim.name, *counterexample);
    if (counterexample && !claim.known_slip) report.exit = Exit::kRefuted;
  }
  report.text =
      table_text(table) + (counterexamples.empty() ? "" : "\nSmallest counterexamples:\n" + counterexamples);
  if (stopped) report.mark_stopped(*stopped);
  return report;
}

Task prepare(const Arguments& arguments) {
  const audit::Settings settings{static_cast<int>(arguments.integer("depth", 1, 9).value_or(1)), {}};
  return
      [claims = read_claims(arguments), settings](Budget& budget) { return run(claims, settings, budget); };
}

}  // namespace

Command audit_command() {
  return {"audit",
          "Test each statement of the paper exhaustively on small cases.",
          "[NAME] [FLAGS]",
          {{"depth", "N", "widen the search, from 1 (the default) to 9; each step takes far longer"}},
          {"", "'Lemma 4.5'", "'Lemma 6.1' --depth 2"},
          prepare,
          true};
}

}  // namespace gridbound::cli
