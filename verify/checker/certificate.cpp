#include "certificate.hpp"

#include <map>

#include "curve.hpp"
#include "listed_ratio.hpp"
#include "multiples.hpp"
#include "ratio.hpp"
#include "strategies.hpp"
#include "tree.hpp"

namespace gridbound::checker {
namespace {

std::string sentence(const Claim& claim) {
  const std::string best = "the best ratio that a deterministic online algorithm can guarantee is ";
  if (claim.kind == ClaimKind::kWorst)
    return "the worst ratio of the listed policy is exactly " + claim.lower.text();
  if (claim.kind == ClaimKind::kValue) return best + "exactly " + claim.lower.text();
  if (claim.kind == ClaimKind::kLower) return best + "at least " + claim.lower.text();
  if (claim.kind == ClaimKind::kUpper) return best + "at most " + claim.upper.text();
  return best + "from " + claim.lower.text() + " to " + claim.upper.text();
}

// (ALG − d) / OPT compares with p/q as q·ALG − p·OPT does with q·d.
Verdict check_game(Lines& lines) {
  const Game game(lines);
  const Claim claim = read_claim(lines);
  const bool has_lower = claim.kind != ClaimKind::kUpper;
  const bool has_upper = claim.kind != ClaimKind::kLower;
  const Algorithm algorithm = has_upper ? read_algorithm(lines, game) : Algorithm();
  Int nodes = std::ssize(algorithm);
  if (has_lower) {
    const Weight forced = claim.kind == ClaimKind::kWorst ? read_witness(lines, game, algorithm, claim.lower)
                                                          : read_adversary(lines, game, claim.lower, nodes);
    if (forced < claim.lower.weight(game.additive, 0))
      throw Invalid(claim.line, "the adversary does not force " + claim.lower.text());
  }
  lines.next("end");
  lines.expect_end_of_file();
  if (has_upper &&
      heaviest_play(game, algorithm, claim.upper, lines) > claim.upper.weight(game.additive, 0)) {
    throw Invalid(claim.line, "the algorithm does not guarantee " + claim.upper.text());
  }
  return {claim.kind, has_lower ? claim.lower.text() : "", has_upper ? claim.upper.text() : "",
          "on " + game.text() + ", " + sentence(claim) + " (" + std::to_string(nodes) + " nodes)"};
}

// A tree bounds every algorithm from below, and a strategy the best one from above.
Verdict check_pair(Lines& lines, Int version) {
  lines.next("tree");
  const auto [items, below] = check_tree(lines);
  lines.next("ratio");
  const auto [same, above] = version == 1 ? check_ratio(lines) : check_listed_ratio(lines);
  lines.require(items.scale.has_value() == same.scale.has_value() && items.sizes == same.sizes &&
                    items.counts == same.counts && items.min_bin == same.min_bin &&
                    items.max_bin == same.max_bin,
                "the two proofs are about different items or bins");
  return {ClaimKind::kOptimal, below.lower, above.upper,
          "on " + same.items_text() + ", " + proportions_text(lowest_terms(same.counts)) + ", " +
              same.text() + ", the best competitive ratio of a deterministic online algorithm is " +
              (below.lower == above.upper ? "exactly " : "from " + below.lower + " to ") + above.upper};
}

}  // namespace

Int read_version(Lines& lines) {
  lines.next("gridbound-certificate");
  const Int version = lines.integer(lines.word(), 1, kMaxNumber);
  if (version > 2)
    throw Unreadable("it is of version " + std::to_string(version) +
                     ", and this checker reads versions 1 and 2");
  lines.next();
  if (version == 2 && (lines.accept("items") || lines.accept("tree")))
    throw Unreadable("it is of version 2, and this checker reads that kind of certificate in version 1");
  return version;
}

Claim read_claim(Lines& lines) {
  const std::map<std::string_view, ClaimKind> kinds{{"value", ClaimKind::kValue},
                                                    {"interval", ClaimKind::kInterval},
                                                    {"lower", ClaimKind::kLower},
                                                    {"upper", ClaimKind::kUpper},
                                                    {"worst", ClaimKind::kWorst}};
  lines.next("claim");
  const auto kind = kinds.find(lines.word());
  lines.require(kind != kinds.end(), "unknown kind of claim");
  const Fraction first = read_fraction(lines);
  return {kind->second, first, kind->second == ClaimKind::kInterval ? read_fraction(lines) : first,
          lines.number()};
}

Verdict check(std::istream& input, const Settings& settings) {
  Lines lines(input, settings);
  const Int version = read_version(lines);
  if (lines.accept("items")) return check_game(lines);
  Verdict verdict;
  if (lines.accept("optimal")) {
    verdict = check_pair(lines, version);
  } else if (version > 1 && lines.accept("curve")) {
    verdict = check_curve(lines);
  } else if (lines.accept("ratio")) {
    verdict = (version == 1 ? check_ratio(lines) : check_listed_ratio(lines)).second;
  } else {
    lines.expect("tree");
    verdict = check_tree(lines).second;
  }
  lines.expect_end_of_file();
  return verdict;
}

}  // namespace gridbound::checker
