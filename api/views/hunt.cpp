#include <fmt/format.h>

#include "api/commands/hunt.hpp"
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

}  // namespace gridbound::api
