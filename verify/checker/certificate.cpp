#include "certificate.hpp"

#include "strategies.hpp"
#include "tree.hpp"

namespace gridbound::checker {
namespace {

std::string sentence(const Claim& claim) {
  const std::string best = "the best ratio that a deterministic online algorithm can guarantee is ";
  if (claim.kind == "worst") return "the worst ratio of the listed policy is exactly " + claim.lower.text();
  if (claim.kind == "value") return best + "exactly " + claim.lower.text();
  if (claim.kind == "lower") return best + "at least " + claim.lower.text();
  if (claim.kind == "upper") return best + "at most " + claim.upper.text();
  return best + "from " + claim.lower.text() + " to " + claim.upper.text();
}

// (ALG − d) / OPT compares with p/q as q·ALG − p·OPT does with q·d.
std::string check_game(Lines& lines, Int max_configurations) {
  const Game game(lines, max_configurations);
  const Claim claim = read_claim(lines);
  const Algorithm algorithm = claim.kind == "lower" ? Algorithm() : read_algorithm(lines, game);
  Int nodes = std::ssize(algorithm);
  if (claim.kind != "upper") {
    const Weight forced = claim.kind == "worst" ? read_witness(lines, game, algorithm, claim.lower)
                                                : read_adversary(lines, game, claim.lower, nodes);
    if (forced < claim.lower.weight(game.additive, 0)) {
      throw Invalid(claim.line, "the adversary does not force " + claim.lower.text());
    }
  }
  lines.next("end");
  lines.expect_end_of_file();
  if (claim.kind != "lower" &&
      heaviest_play(game, algorithm, claim.upper) > claim.upper.weight(game.additive, 0)) {
    throw Invalid(claim.line, "the algorithm does not guarantee " + claim.upper.text());
  }
  return "on " + game.text() + ", " + sentence(claim) + " (" + std::to_string(nodes) + " nodes)";
}

}  // namespace

void read_version(Lines& lines) {
  lines.next("gridbound-certificate");
  lines.require(lines.word() == "1", "unknown version; this checker reads version 1");
}

Claim read_claim(Lines& lines) {
  lines.next("claim");
  const std::string kind(lines.word());
  lines.require(
      kind == "value" || kind == "interval" || kind == "lower" || kind == "upper" || kind == "worst",
      "unknown kind of claim");
  const Fraction first = read_fraction(lines);
  return {kind, first, kind == "interval" ? read_fraction(lines) : first, lines.number()};
}

std::string check(std::istream& input, Int max_configurations) {
  Lines lines(input);
  read_version(lines);
  lines.next();
  if (lines.accept("tree")) return check_tree(lines);
  lines.expect("items");
  return check_game(lines, max_configurations);
}

}  // namespace gridbound::checker
