#include <fmt/format.h>

#include "api/commands/replay.hpp"
#include "api/views/packing_table.hpp"
#include "api/views/problem.hpp"
#include "api/views/table.hpp"

namespace gridbound::api {

std::string text_of(const ReplayResult& result) {
  const auto& [instance, symbols] = result.problem;
  std::string text = problem_text(result.problem) + "\nbins  " + bins_text(result.bins, symbols) + '\n';
  for (const auto& [policy, replay] : result.replays()) {
    const std::string alg = symbols.number(replay.alg.cost);
    if (!result.opt_is_known()) {
      text +=
          fmt::format("\n{}: ratio from {} to {}, ALG {}, OPT from {} to {}\n", policy,
                      ratio_text(replay.ratio), ratio_text(instance.ratio(replay.alg.cost, result.opt.lower)),
                      alg, symbols.number(result.opt.lower), symbols.number(replay.opt.cost));
      continue;
    }
    text += fmt::format("\n{}: ratio {}, ALG {}, OPT {}\n", policy, ratio_text(replay.ratio), alg,
                        symbols.number(replay.opt.cost));
    if (const std::int64_t added = replay.bins.length() - result.bins.length(); added > 0) {
      text += fmt::format("Items were left after the bins given, so {}xM were added.\n", added);
    }
    text += packing_table(result.problem, "ALG", replay);
  }
  return text;
}

Json json_of(const ReplayResult& result) {
  const auto& [instance, symbols] = result.problem;
  Json json = problem_json(result.problem);
  json["results"] = Json::array();
  for (const auto& [policy, replay] : result.replays()) {
    Json& row = json["results"].emplace_back(result_json(policy, replay, symbols));
    row["added_bins"] = replay.bins.length() - result.bins.length();
    if (!result.opt_is_known()) {
      row.update({{"ratio", nullptr},
                  {"opt", nullptr},
                  {"lower", replay.ratio.text()},
                  {"upper", instance.ratio(replay.alg.cost, result.opt.lower).text()},
                  {"opt_lower", number_json(result.opt.lower, symbols)},
                  {"opt_upper", number_json(replay.opt.cost, symbols)}});
      continue;
    }
    for (const FoldedBins& bins : fold_bins(instance, replay)) {
      row["packings"].push_back({{"count", bins.run.count},
                                 {"size", number_json(bins.run.size, symbols)},
                                 {"alg", bins.alg},
                                 {"opt", bins.opt}});
    }
  }
  return json;
}

}  // namespace gridbound::api
