#include <fmt/format.h>

#include "api/commands/play.hpp"
#include "api/views/problem.hpp"
#include "api/views/tree.hpp"

namespace gridbound::api {
namespace {

Configuration left_at(const Fork& fork, std::int64_t scale) {
  Configuration left;
  for (const Rational& amount : fork.outset.left)
    left.push_back(static_cast<Count>(Rational(amount * scale).get_num().get_si()));
  return left;
}

}  // namespace

std::string text_of(const PlayResult& result) {
  const auto& [tree, scale, problem, policies] = result.request;
  const TreeWords words{tree, problem.symbols.units};
  std::string text = fmt::format("{}; scale {}\n", problem_text(problem), scale);
  for (const auto& [play, replayed] : result.games) {
    text += fmt::format("\nAgainst {} the adversary takes path {}.\n", replayed.schedules.front().first,
                        play.path + 1);
    for (const Fork& fork : play.forks) {
      const std::string left = items_text(problem.instance, left_at(fork, scale), problem.symbols);
      text += fmt::format("After batch {} the policy has {} left. It goes on with what forces the most:\n",
                          fork.outset.depth, left.empty() ? "nothing" : left);
      for (const Fork::Branch& branch : fork.branches) {
        text +=
            fmt::format("  {} per unit of scale forces {}{}\n", words.batch(branch.node),
                        ratio_text(branch.forces), &branch == &fork.branches[fork.taken] ? "  (taken)" : "");
      }
    }
    const std::string table = text_of(replayed);
    text += fmt::format("{}  {}\n{}", replayed.schedules.front().first,
                        bins_text(replayed.replays().front().replay.bins, problem.symbols),
                        table.substr(table.find("\n\n") + 2));
  }
  return text;
}

Json json_of(const PlayResult& result) {
  const TreeWords words{result.request.tree, result.request.problem.symbols.units};
  Json json = problem_json(result.request.problem);
  json.update({{"scale", result.request.scale}, {"results", Json::array()}});
  for (const auto& [play, replayed] : result.games) {
    Json row = json_of(replayed)["results"][0];
    row.update({{"path", play.path + 1}, {"forks", Json::array()}});
    for (const Fork& fork : play.forks) {
      Json branches;
      for (const Fork::Branch& branch : fork.branches)
        branches.push_back({{"next", words.batch(branch.node)}, {"forces", fraction_text(branch.forces)}});
      row["forks"].push_back(
          {{"left", left_at(fork, result.request.scale)}, {"branches", branches}, {"taken", fork.taken + 1}});
    }
    json["results"].push_back(std::move(row));
  }
  return json;
}

}  // namespace gridbound::api
