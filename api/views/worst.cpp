#include <fmt/format.h>

#include "api/commands/worst.hpp"
#include "api/views/latex.hpp"
#include "api/views/problem.hpp"
#include "api/views/weighting.hpp"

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

std::string latex_of(const WorstResult& result) {
  const auto& [instance, symbols] = result.problem;
  Table table{{"policy", "worst ratio", "ALG", "OPT"}};
  std::string witnesses = "These bins reach it.\n";
  for (const auto& [policy, worst] : result.cases) {
    const Replay& witness = worst.witness.value();
    table.push_back({verbatim(policy), ratio_text(witness.ratio), symbols.number(witness.alg.cost),
                     symbols.number(witness.opt.cost)});
    witnesses += fmt::format("\nFor {}: {}.\n{}", verbatim(policy), bins_text(witness.bins, symbols),
                             worst.rests_on_promise ? promise_text(verbatim(policy)) : "");
  }
  const std::string statement = fmt::format(
      "{} On this one instance, the largest {} over all sequences of bins is as follows.",
      premise_text(result.problem, "the items " + items_text(instance, instance.counts(), symbols)),
      instance.additive() == 0 ? "ALG/OPT" : "(ALG−" + symbols.number(instance.additive()) + ")/OPT");
  return latex_fragment(latex_theorem(latex_line(statement) + "\n{\\normalfont" + latex_of(table) + '}') +
                        latex_of(witnesses));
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
