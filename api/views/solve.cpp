#include <fmt/format.h>

#include "api/commands/solve.hpp"
#include "api/views/packing_table.hpp"
#include "api/views/problem.hpp"
#include "api/views/table.hpp"

namespace gridbound::api {

std::string text_of(const SolveResult& result) {
  const auto& [lower, upper] = result.proven;
  const std::optional<Ratio> value = result.stopped ? std::nullopt : result.value();
  std::string text = problem_text(result.problem) + "\n\n";
  if (const std::optional<bool> holds = result.holds()) {
    text += fmt::format("{} online algorithm guarantees {} on this instance.\n", *holds ? "An" : "No",
                        result.at->text());
  } else if (result.at) {
    text += fmt::format("Whether an algorithm guarantees {} is undecided.\n", result.at->text());
  }
  Table table{{"value at least", ratio_text(lower)}, {"value at most", ratio_text(upper)}};
  if (value) table = {{"value of this instance", ratio_text(*value)}};
  if (result.problem.instance.is_restricted() && result.baseline) {
    const char* const remark =
        upper < *result.baseline ? " (not optimal here)" : (value ? " (optimal here)" : "");
    table.push_back({"two-phase's worst case", ratio_text(*result.baseline) + remark});
  }
  if (!result.line) return text + table_text(table);
  table.push_back({"a line of best play", bins_text(result.line->bins, result.problem.symbols)});
  return text + table_text(table) + '\n' + packing_table(result.problem, "ALG", *result.line);
}

Json json_of(const SolveResult& result) {
  const Symbols& symbols = result.problem.symbols;
  Json json = problem_json(result.problem);
  json.update({{"ratio", !result.stopped && result.value() ? Json(result.value()->text()) : Json()},
               {"lower", result.proven.lower.text()},
               {"upper", result.proven.upper.text()},
               {"states", result.states}});
  if (result.at)
    json.update({{"at", result.at->text()}, {"holds", result.holds() ? Json(*result.holds()) : Json()}});
  if (result.problem.instance.is_restricted())
    json["two_phase"] = result.baseline ? Json(result.baseline->text()) : Json();
  if (const std::optional<Replay>& line = result.line) {
    json["line"] = {{"alg", number_json(line->alg.cost, symbols)},
                    {"opt", number_json(line->opt.cost, symbols)},
                    {"bins", bins_json(line->bins, symbols)}};
  }
  return json;
}

}  // namespace gridbound::api
