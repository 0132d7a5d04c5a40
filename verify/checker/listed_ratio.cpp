#include "listed_ratio.hpp"

#include <algorithm>

#include "invariant.hpp"
#include "multiples.hpp"
#include "run.hpp"

namespace gridbound::checker {

namespace {

Verdict check_proofs(Lines& lines, RatioGame& game) {
  const ListedInvariant invariant = read_invariant(lines, game);
  const std::optional<ListedRun> run =
      lines.accept("family") ? std::optional(read_run(lines, game)) : std::nullopt;
  lines.expect("end");
  lines.require(run || std::ranges::all_of(game.piece ? game.ratios : Numbers{game.lower},
                                           [](const Rational& ratio) { return ratio == 1; }),
                "there is no family for the lower end");

  check_invariant(lines, game, invariant);
  if (run) check_run(lines, game, *run);
  const Setting& setting = game.setting;
  if (game.piece) return {ClaimKind::kRatio, "", "", ""};
  return {ClaimKind::kRatio, text_of(game.lower), text_of(game.upper),
          "on " + setting.items_text() + ", " +
              (game.any_proportion ? "in any proportion" : proportions_text(game.unit)) + ", " +
              setting.text() + ", the competitive ratio of the listed policy is " +
              (game.lower == game.upper ? "exactly " : "from " + text_of(game.lower) + " to ") +
              text_of(game.upper) + ", with the additive constant " + game.additive.get_str() +
              (setting.scale ? "" : " S") + " (" + std::to_string(invariant.nodes.size()) + " nodes)"};
}

}  // namespace

std::pair<Setting, Verdict> check_listed_ratio(Lines& lines) {
  RatioGame game = read_ratio_game(lines);
  const Verdict verdict = check_proofs(lines, game);
  return {game.setting, verdict};
}

Part check_ratio_part(Lines& lines, CurvePrograms& programs) {
  RatioGame game = read_ratio_game(lines, &programs);
  const Verdict verdict = check_proofs(lines, game);
  return {game.setting, verdict, game.piece};
}

}  // namespace gridbound::checker
