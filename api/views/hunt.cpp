#include <fmt/format.h>

#include "api/commands/hunt.hpp"
#include "api/commands/policy_hunt.hpp"
#include "api/formats/tree_file.hpp"
#include "api/views/table.hpp"

namespace gridbound::api {

std::string text_of(const ProvenTree& found, Algorithms algorithms) {
  return tree_text(found.tree, {},
                   fmt::format("Forces {} on every {} algorithm as S grows.", ratio_text(found.ratio),
                               algorithms == Algorithms::kRandomized ? "randomized" : "deterministic"));
}

std::string text_of(const TreeHuntResult& result) {
  if (!result.best) return "";
  return text_of(*result.best, result.algorithms) +
         fmt::format("# The best of {} candidates, in {} rounds from seed {}.\n", result.candidates,
                     result.rounds, result.seed);
}

Json json_of(const TreeHuntResult& result) {
  Json json{{"ratio", nullptr},
            {"rounds", result.rounds},
            {"candidates", result.candidates},
            {"seed", result.seed}};
  if (result.best)
    json.update(
        {{"ratio", fraction_text(result.best->ratio)}, {"tree", text_of(*result.best, result.algorithms)}});
  return json;
}

std::string text_of(const PolicyHuntResult& result) {
  if (!result.best) return "";
  const auto& [set, ratio] = *result.best;
  return fmt::format(
      "{} has ratio {} as S grows, with these items in any proportion:\n--items {} --max-bin {}{}\n"
      "The worst of {} item sets, in {} rounds from seed {}. `ratio --any-proportion` gives the proof.\n",
      result.policy, ratio_text(ratio), set.items_text(), affine_text(set.max_bin),
      result.min_bin ? " --min-bin " + Units().text(*result.min_bin) : "", result.candidates, result.rounds,
      result.seed);
}

Json json_of(const PolicyHuntResult& result) {
  Json json{{"ratio", nullptr},
            {"rounds", result.rounds},
            {"candidates", result.candidates},
            {"seed", result.seed}};
  if (!result.best) return json;
  json.update({{"ratio", fraction_text(result.best->ratio)},
               {"policy", result.policy},
               {"items", result.best->set.items_text()},
               {"max_bin", affine_text(result.best->set.max_bin)}});
  if (result.min_bin) json["min_bin"] = Units().text(*result.min_bin);
  return json;
}

}  // namespace gridbound::api
