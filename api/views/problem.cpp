#include "api/views/problem.hpp"

#include <fmt/format.h>

#include "engine/model/theorem.hpp"

namespace gridbound::api {

std::string problem_text(const Problem& problem) {
  const auto& [instance, symbols] = problem;
  const Configuration& counts = instance.counts();
  const bool lettered = symbols.shown && symbols.units.per_one == 1 && !symbols.units.epsilon;
  std::string text;
  if (lettered && instance.has_paper_sizes() && instance.sizes()[0] == symbols.s) {
    text = fmt::format("s={} ℓ={} S={} (L={}, M={})", counts[0], counts[1], symbols.s, instance.sizes()[1],
                       instance.max_bin());
  } else {
    text = fmt::format("items {} ({}M={})", items_text(instance, counts, symbols),
                       lettered ? fmt::format("S={}, L={}, ", symbols.s, 2 * symbols.s - 1) : "",
                       symbols.number(instance.max_bin()));
  }
  if (instance.min_bin() > 1) text += ", bins from " + symbols.number(instance.min_bin());
  if (symbols.units.per_one > 1) text += ", bins in steps of " + symbols.number(1);
  if (instance.additive() > 0) text += ", additive " + symbols.number(instance.additive());
  if (instance.is_restricted()) text += "; Theorem 3.1 limit " + theorem_limit(counts[0], counts[1]).text();
  return text;
}

Json problem_json(const Problem& problem) {
  const Instance& instance = problem.instance;
  Json json{{"instance", instance_json(instance, problem.symbols)}};
  if (instance.is_restricted())
    json["limit"] = theorem_limit(instance.counts()[0], instance.counts()[1]).text();
  return json;
}

Json result_json(const std::string& policy, const Replay& replay, const Symbols& symbols) {
  return {{"policy", policy},
          {"ratio", replay.ratio.text()},
          {"alg", number_json(replay.alg.cost, symbols)},
          {"opt", number_json(replay.opt.cost, symbols)},
          {"bins", bins_json(replay.bins, symbols)}};
}

std::string promise_text(const std::string& policy) {
  return fmt::format(
      "The answer for {} rests on its by_class promise, which was tested on a sample and on the witness "
      "only.\n",
      policy);
}

}  // namespace gridbound::api
