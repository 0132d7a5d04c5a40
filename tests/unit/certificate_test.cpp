#include "verify/checker/certificate.hpp"

#include <sstream>

#include "engine/model/packings.hpp"
#include "engine/policies/builtin.hpp"
#include "engine/policies/player.hpp"
#include "tests/unit/brute_force.hpp"
#include "tests/unit/support.hpp"
#include "verify/certificate_policy.hpp"
#include "verify/certificate_writer.hpp"

namespace gridbound {
namespace {

std::string certify_value(const Instance& instance) {
  Budget budget;
  SolveOptions options;
  options.every_reply = true;
  std::ostringstream text;
  write_certificate(text, instance, with_threads(1, [&] { return solve(instance, budget, options); }));
  return text.str();
}

std::string certify_worst(const Instance& instance) {
  Budget budget;
  const WorstCase worst = worst_case(instance, *builtin_policy("fullest", instance), budget);
  std::ostringstream text;
  write_certificate(text, *worst.graph, worst.witness.value());
  return text.str();
}

bool accepted(const std::string& certificate) {
  std::istringstream text(certificate);
  try {
    return !checker::check(text).empty();
  } catch (const checker::Invalid&) {
    return false;
  }
}

// Changes a number a little, or drops a word. A third of the changes hit the instance or the claim.
std::string mutated(std::string text, Dice& dice) {
  const std::size_t end = dice.roll(0, 2) == 0 ? text.find("algorithm") : text.size();
  const std::size_t first = text.find_first_of("0123456789", dice.roll(24, static_cast<int>(end) - 1));
  if (first == std::string::npos) return text;
  if (dice.roll(0, 5) == 0) {
    const std::size_t start = text.find_last_of(" \n", first);
    return text.erase(start, text.find_first_of(" \n", first) - start);
  }
  const std::size_t length = text.find_first_not_of("0123456789", first) - first;
  return text.replace(
      first, length,
      std::to_string(std::stoll(text.substr(first, length)) + (dice.roll(0, 1) == 0 ? 1 : -1)));
}

// Whether a brute force confirms what an accepted certificate says about the instance that it names.
bool is_true(const std::string& certificate) {
  std::istringstream text(certificate);
  checker::Lines lines(text);
  checker::read_version(lines);
  lines.next("items");
  const checker::Game game(lines);
  const checker::Claim claim = checker::read_claim(lines);
  std::vector<ItemKind> items;
  for (std::size_t kind = 0; kind < game.sizes.size(); ++kind)
    items.push_back({static_cast<Count>(game.counts[kind]), game.sizes[kind]});
  const Instance instance(items, game.max_bin, game.additive);
  std::istringstream again(certificate);
  const Ratio truth = claim.kind == "worst"
                          ? brute::worst_ratio(instance, *certificate_policy(again, instance))
                          : brute::game_value(instance);
  return truth == Ratio(claim.lower.p, claim.lower.q);
}

}  // namespace

TEST_CASE("certificates of random instances are accepted") {
  Dice dice(7);
  for (int round = 0; round < 200; ++round) {
    const Instance instance = round % 2 == 0 ? dice.any_items(10, 40) : dice.paper_sizes(14, 1000);
    INFO(describe(instance));
    CHECK(accepted(certify_value(instance)));
    CHECK(accepted(certify_worst(instance)));
  }
}

// This is past the brute force's reach, but the checker covers every size too.
TEST_CASE("a strategy that goes on differently after two sizes of one class is certified") {
  const Instance instance({{4, 23}, {2, 26}, {4, 27}}, 54);
  const std::string certificate = certify_value(instance);
  CHECK(accepted(certificate));
  std::istringstream text(certificate);
  CHECK(uniform_ranges(instance, *certificate_policy(text, instance)).size() > bin_classes(instance).size());
}

TEST_CASE("no mutation makes the checker accept a false claim") {
  Dice dice(8);
  int survivors = 0;
  int rejected = 0;
  for (int round = 0; round < 60; ++round) {
    const Instance instance = round % 3 == 0 ? dice.paper_sizes(4, 3) : dice.any_items(4, 9);
    const std::string original = round % 2 == 0 ? certify_value(instance) : certify_worst(instance);
    for (int attempt = 0; attempt < 300; ++attempt) {
      std::string changed = mutated(original, dice);
      if (attempt % 3 == 0) changed = mutated(changed, dice);
      if (changed == original) continue;
      const bool passes = accepted(changed);
      ++(passes ? survivors : rejected);
      INFO(changed);
      if (passes) CHECK(is_true(changed));
    }
  }
  CHECK(survivors > 50);
  CHECK(rejected > 5'000);
}

}  // namespace gridbound
