#include <fmt/core.h>

#include "adversaries/theorem_adversary.hpp"
#include "cli/output/table.hpp"
#include "cli/policies.hpp"
#include "cli/system/files.hpp"
#include "cli/views/drawings.hpp"

namespace gridbound::cli {
namespace {

struct Request {
  Problem problem;
  std::vector<NamedPolicy> policies;
  bool all_replies;
  std::optional<std::string> dot;
};

std::string formula_text(const Continuation& proof, Cost cost) {
  return proof.formulas_apply ? std::to_string(cost) : "-";
}

void add_case(const Continuation& proof, std::int64_t k, Json& json) {
  json["case"] = proof.case_name;
  json["k"] = k;
  json["formula_alg"] = proof.formulas_apply ? Json(proof.formula_alg) : Json();
  json["formula_opt"] = proof.formulas_apply ? Json(proof.formula_opt) : Json();
}

std::vector<NamedEncounter> add_encounters(const Request& request, Budget& budget, Report& report) {
  const Problem& problem = request.problem;
  std::vector<NamedEncounter> encounters;
  Table table{{"policy", "case", "k", "ratio", "ALG", "formula", "OPT", "formula", "bins"}};
  for (const NamedPolicy& named : request.policies) {
    const Encounter met = playing(named, problem.symbols, [&](const Policy& policy) {
      return play_theorem_adversary(problem.instance, policy, budget);
    });
    const Continuation& proof = met.continuation;
    add_case(proof, met.k, report.json["results"].emplace_back(result_json(named.name, met.replay)));
    table.push_back({named.name, std::string(proof.case_name), std::to_string(met.k),
                     ratio_text(met.replay.ratio), std::to_string(met.replay.alg.cost),
                     formula_text(proof, proof.formula_alg), std::to_string(met.replay.opt.cost),
                     formula_text(proof, proof.formula_opt), bins_text(met.replay.bins, problem.symbols)});
    encounters.push_back({named.name, met.k});
  }
  report.text += table_text(table) +
                 "\nk opening bins took two small items. ALG's formula is the least possible after that.\n";
  return encounters;
}

void add_replies(const Request& request, const std::vector<BestReply>& replies, Report& report) {
  const BestReply& best = forced_reply(replies);
  report.json["forced"] = best.ratio.text();
  report.text += fmt::format("Forced on every algorithm: {}, at k={}.\n", ratio_text(best.ratio), best.k);
  if (!request.all_replies) return;
  Table table{{"k", "case", "least ratio", "ALG", "OPT", "then it gives"}};
  for (const BestReply& reply : replies) {
    const Json json{{"ratio", reply.ratio.text()}, {"alg", reply.alg}, {"opt", reply.opt}};
    add_case(reply.continuation, reply.k, report.json["replies"].emplace_back(json));
    table.push_back({std::to_string(reply.k), std::string(reply.continuation.case_name),
                     ratio_text(reply.ratio), std::to_string(reply.alg), std::to_string(reply.opt),
                     bins_text(reply.continuation.bins, request.problem.symbols)});
  }
  report.text += '\n' + table_text(table);
}

Report run(const Request& request, Budget& budget) {
  Report report = report_on(request.problem);
  report.json["forced"] = nullptr;
  report.json["results"] = Json::array();
  const auto stopped = until_stopped([&] {
    const std::vector<NamedEncounter> encounters = add_encounters(request, budget, report);
    const std::vector<BestReply> replies = best_replies(request.problem.instance, budget);
    add_replies(request, replies, report);
    if (!request.dot) return;
    report.writes.emplace_back(
        [=] { write_theorem_drawing(*request.dot, request.problem, replies, encounters); });
  });
  if (stopped) report.mark_stopped(*stopped);
  return report;
}

Task prepare(const Arguments& arguments) {
  const Problem problem = read_problem(arguments);
  blaming("--items and --max-bin", [&] { return TheoremAdversary(problem.instance); });
  const Request request{problem, read_policies(arguments, problem.instance), arguments.has("all-replies"),
                        output_path(arguments, "dot")};
  return [request](Budget& budget) { return run(request, budget); };
}

}  // namespace

Command adversary_command() {
  return {
      "adversary",
      "Play Theorem 3.1's adversary against each policy.",
      "-s N -l N [FLAGS]",
      problem_options() + Options{policy_option(),
                                  {"all-replies", "", "show the best that any algorithm can do after each k"},
                                  dot_option("the adversary's cases")},
      {"-s 24 -l 16", "-s 24 -l 36 --policy two-phase --all-replies"},
      prepare};
}

}  // namespace gridbound::cli
