#include "api/commands/audit.hpp"
#include "api/request/command.hpp"

namespace gridbound::api {
namespace {

// "lemma-4.5" and "Lemma 4.5" are one name.
std::string letters_and_digits(const std::string& name) {
  std::string key = lower_case(name);
  std::erase_if(key, [](unsigned char letter) { return std::isalnum(letter) == 0; });
  return key;
}

std::vector<audit::Statement> read_claims(const Arguments& arguments) {
  if (arguments.operands().empty()) return audit::claims();
  std::string typed;
  for (const std::string& word : arguments.operands()) typed += (typed.empty() ? "" : " ") + word;
  std::vector<std::string> names;
  for (const audit::Statement& claim : audit::claims()) {
    const std::string key = letters_and_digits(typed);
    if (key == letters_and_digits(claim.name) ||
        key == letters_and_digits(claim.name.substr(claim.name.find(' ')))) {
      return {claim};
    }
    names.push_back(claim.name);
  }
  throw InputError("unknown claim " + quote(typed) + suggestion(typed, names));
}

Task read_audit(const Arguments& arguments) {
  const AuditRequest request{read_claims(arguments),
                             {static_cast<int>(arguments.integer("depth", 1, 9).value()), {}}};
  return {[request](Budget& budget) {
    const AuditResult result = run(request, budget);
    Report report = report_of(result);
    if (result.refuted()) report.exit = Exit::kRefuted;
    return report;
  }};
}

}  // namespace

Command audit_command() {
  return {"audit",
          "Test each statement of the paper exhaustively on small cases.",
          "[NAME] [FLAGS]",
          {{"depth", "N", "widen the search, from 1 to 9; each step takes far longer",
            std::to_string(audit::Settings().depth)}},
          {"", "'Lemma 4.5'", "'Lemma 6.1' --depth 2"},
          read_audit,
          true};
}

}  // namespace gridbound::api
