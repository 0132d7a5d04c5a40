#include "api/views/game_page.hpp"

#include <fmt/core.h>

#include <boost/algorithm/string/replace.hpp>

#include "api/system/files.hpp"
#include "engine/game/adversary_strategy.hpp"
#include "engine/policies/policy_graph.hpp"
#include "page_sources.hpp"

namespace gridbound::api {
namespace {

constexpr Count kMaxPlayedItems = 100;
constexpr ConfigId kMaxPlayedConfigurations = 2'000;
constexpr NodeId kMaxPageNodes = 100'000;

Json adversary_json(const AdversaryStrategy& adversary) {
  const Lattice lattice(adversary.instance());
  Json moves = Json::array();
  for (NodeId id = 0; id < adversary.size(); ++id) {
    const AdversaryStrategy::Node& node = adversary.graph()[id];
    Json& move = moves.emplace_back(Json{{"left", lattice.items(node.items)}});
    if (node.items == 0) {
      move["closing"] = bins_json(adversary.closing_bins(id), {0, std::nullopt, false});
    } else {
      move["bin"] = node.bin;
    }
    adversary.for_each_reply(id, [&](NodeId target, auto /*origins*/) { move["replies"].push_back(target); });
  }
  return moves;
}

Json algorithm_json(const PolicyGraph& algorithm) {
  Json states = Json::array();
  for (NodeId id = 0; id < algorithm.size(); ++id) {
    Json& state = states.emplace_back(Json{{"left", algorithm.items(id)}});
    algorithm.for_each_edge(id, [&](const PolicyGraph::Edge& edge) {
      state["answers"].push_back({edge.bins.hi, edge.target});
    });
  }
  return states;
}

}  // namespace

void require_playable(const Instance& instance) {
  if (item_count(instance.counts()) <= kMaxPlayedItems &&
      Lattice(instance).size() <= kMaxPlayedConfigurations)
    return;
  throw InputError(
      fmt::format("a page holds at most {} items and {} configurations; use fewer items, such as -s 12 -l 8",
                  kMaxPlayedItems, kMaxPlayedConfigurations));
}

void write_game_page(const std::string& path, const Problem& problem, const Solution& solution) {
  const Instance& instance = problem.instance;
  if (solution.adversary->size() + solution.algorithm->size() > kMaxPageNodes) {
    throw InputError(fmt::format(
        "the strategies have more than {} nodes, too many for a page; use fewer items", kMaxPageNodes));
  }
  const Ratio value = solution.value().value();
  const Json game{{"title", problem_text(problem) +
                                (problem.symbols.units.per_one > 1 ? "; sizes below count those steps" : "")},
                  {"sizes", instance.sizes()},
                  {"counts", instance.counts()},
                  {"maxBin", instance.max_bin()},
                  {"additive", instance.additive()},
                  {"value", {value.numerator(), value.denominator()}},
                  {"adversary", adversary_json(*solution.adversary)},
                  {"algorithm", algorithm_json(*solution.algorithm)}};
  std::string page(kPageHtml);
  boost::replace_first(page, "/* game.css */", kPageCss);
  boost::replace_first(page, "/* rules.js */", kPageRules);
  boost::replace_first(page, "/* view.js */", kPageView);
  // With no "<" in it, the data cannot close its element.
  boost::replace_first(page, "\"game.json\"", boost::replace_all_copy(json_text(game), "<", "\\u003c"));
  write_file(path, page);
}

}  // namespace gridbound::api
