#include "api/commands/worst.hpp"
#include "api/views/problem.hpp"
#include "api/views/table.hpp"

namespace gridbound::api {

std::string text_of(const WorstResult& result) {
  const Symbols& symbols = result.problem.symbols;
  Table table{{"policy", "worst ratio", "ALG", "OPT", "bins"}};
  std::string promises;
  for (const auto& [policy, worst] : result.cases) {
    if (worst.rests_on_promise) promises += promise_text(policy);
    if (!worst.witness) {
      table.push_back({policy, "stopped"});
      continue;
    }
    const Replay& witness = *worst.witness;
    table.push_back({policy, (worst.stopped ? "stopped at ≥ " : "") + ratio_text(witness.ratio),
                     symbols.number(witness.alg.cost), symbols.number(witness.opt.cost),
                     bins_text(witness.bins, symbols)});
  }
  return problem_text(result.problem) + "\n\n" + table_text(table) +
         (promises.empty() ? "" : '\n' + promises);
}

// A stopped search has no ratio. Its sequence, if it has one, still proves a lower bound.
Json json_of(const WorstResult& result) {
  Json json = problem_json(result.problem);
  for (const auto& [policy, worst] : result.cases) {
    Json row{{"policy", policy}, {"ratio", nullptr}, {"alg", nullptr}, {"opt", nullptr}, {"bins", nullptr}};
    if (worst.witness) row = result_json(policy, *worst.witness, result.problem.symbols);
    if (worst.stopped) row["lower"] = std::exchange(row["ratio"], nullptr);
    row["states"] = worst.states;
    if (worst.rests_on_promise) row["rests_on_promise"] = true;
    json["results"].push_back(std::move(row));
  }
  return json;
}

}  // namespace gridbound::api
