#include <fmt/format.h>

#include "api/commands/adversary.hpp"
#include "api/views/problem.hpp"
#include "api/views/table.hpp"

namespace gridbound::api {
namespace {

void add_case(const Continuation& proof, std::int64_t k, const Symbols& symbols, Json& json) {
  json["case"] = proof.case_name;
  json["k"] = k;
  json["formula_alg"] = proof.formulas_apply ? number_json(proof.formula_alg, symbols) : Json();
  json["formula_opt"] = proof.formulas_apply ? number_json(proof.formula_opt, symbols) : Json();
}

}  // namespace

std::string text_of(const AdversaryResult& result) {
  const Symbols& symbols = result.problem.symbols;
  Table table{{"policy", "case", "k", "ratio", "ALG", "formula", "OPT", "formula", "bins"}};
  for (const auto& [policy, met] : result.encounters) {
    const Continuation& proof = met.continuation;
    const auto formula = [&](Cost cost) { return proof.formulas_apply ? symbols.number(cost) : "-"; };
    table.push_back({policy, std::string(proof.case_name), std::to_string(met.k),
                     ratio_text(met.replay.ratio), symbols.number(met.replay.alg.cost),
                     formula(proof.formula_alg), symbols.number(met.replay.opt.cost),
                     formula(proof.formula_opt), bins_text(met.replay.bins, symbols)});
  }
  std::string text =
      problem_text(result.problem) + "\n\n" + table_text(table) +
      "\nk opening bins took two small items. ALG's formula is the least possible after that.\n";
  if (result.replies.empty()) return text;
  const BestReply& best = forced_reply(result.replies);
  text += fmt::format("Forced on every algorithm: {}, at k={}.\n", ratio_text(best.ratio), best.k);
  if (!result.all_replies) return text;
  table = {{"k", "case", "least ratio", "ALG", "OPT", "then it gives"}};
  for (const BestReply& reply : result.replies) {
    table.push_back({std::to_string(reply.k), std::string(reply.continuation.case_name),
                     ratio_text(reply.ratio), symbols.number(reply.alg), symbols.number(reply.opt),
                     bins_text(reply.continuation.bins, symbols)});
  }
  return text + '\n' + table_text(table);
}

Json json_of(const AdversaryResult& result) {
  const Symbols& symbols = result.problem.symbols;
  Json json = problem_json(result.problem);
  json["forced"] = result.replies.empty() ? Json() : Json(forced_reply(result.replies).ratio.text());
  json["results"] = Json::array();
  for (const auto& [policy, met] : result.encounters) {
    add_case(met.continuation, met.k, symbols,
             json["results"].emplace_back(result_json(policy, met.replay, symbols)));
  }
  if (!result.all_replies) return json;
  for (const BestReply& reply : result.replies) {
    const Json row{{"ratio", reply.ratio.text()},
                   {"alg", number_json(reply.alg, symbols)},
                   {"opt", number_json(reply.opt, symbols)}};
    add_case(reply.continuation, reply.k, symbols, json["replies"].emplace_back(row));
  }
  return json;
}

}  // namespace gridbound::api
