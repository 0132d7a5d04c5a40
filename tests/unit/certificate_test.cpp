#include "verify/checker/certificate.hpp"

#include <sstream>

#include "engine/model/packings.hpp"
#include "engine/policies/builtin.hpp"
#include "engine/policies/player.hpp"
#include "tests/unit/brute_force.hpp"
#include "tests/unit/mutation.hpp"
#include "tests/unit/support.hpp"
#include "verify/certificates/certificate_policy.hpp"
#include "verify/certificates/certificate_writer.hpp"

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

// A third of the changes hit the instance or the claim.
std::string mutated_game(const std::string& text, Dice& dice) {
  return mutated(text, 24, dice, dice.roll(0, 2) == 0 ? text.find("algorithm") : text.size());
}

// Whether a brute force confirms what an accepted certificate says about the instance that it names.
bool is_true(const std::string& certificate) {
  std::istringstream text(certificate);
  checker::Lines lines(text);
  checker::read_version(lines);
  lines.expect("items");
  const checker::Game game(lines);
  const checker::Claim claim = checker::read_claim(lines);
  std::vector<ItemKind> items;
  for (std::size_t kind = 0; kind < game.sizes.size(); ++kind)
    items.push_back({static_cast<Count>(game.counts[kind]), game.sizes[kind]});
  const Instance instance = Instance(items, game.max_bin, game.additive).with_min_bin(game.min_bin);
  std::istringstream again(certificate);
  const Ratio truth =
      claim.kind == checker::ClaimKind::kWorst
          ? brute::worst_ratio(instance,
                               *certificate_policy(again, instance, Budget::unlimited()).make(instance))
          : brute::game_value(instance);
  return truth == Ratio(claim.lower.p, claim.lower.q);
}

}  // namespace

TEST_CASE("certificates of random instances are accepted") {
  Dice dice(7);
  for (int round = 0; round < 200; ++round) {
    const Instance instance = round % 2 == 0 ? dice.any_items(10, 40) : dice.paper_sizes(14, 1000);
    INFO(describe(instance));
    CHECK(is_accepted(certify_value(instance)));
    CHECK(is_accepted(certify_worst(instance)));
  }
}

// This is past the brute force's reach, but the checker covers every size too.
TEST_CASE("a strategy that goes on differently after two sizes of one class is certified") {
  const Instance instance({{3, 19}, {4, 25}, {3, 27}}, 54);
  const std::string certificate = certify_value(instance);
  CHECK(is_accepted(certificate));
  std::istringstream text(certificate);
  CHECK(uniform_ranges(instance, *certificate_policy(text, instance, Budget::unlimited()).make(instance))
            .size() > bin_classes(instance).size());
}

TEST_CASE("no mutation makes the checker accept a false claim") {
  Dice dice(8);
  int survivors = 0;
  int rejected = 0;
  for (int round = 0; round < 60; ++round) {
    const Instance instance = round % 3 == 0 ? dice.paper_sizes(4, 3) : dice.any_items(4, 9);
    const std::string original = round % 2 == 0 ? certify_value(instance) : certify_worst(instance);
    for (int attempt = 0; attempt < 300; ++attempt) {
      std::string changed = mutated_game(original, dice);
      if (attempt % 3 == 0) changed = mutated_game(changed, dice);
      if (changed == original) continue;
      const bool passes = is_accepted(changed);
      ++(passes ? survivors : rejected);
      INFO(changed);
      if (passes) CHECK(is_true(changed));
    }
  }
  CHECK(survivors > 50);
  CHECK(rejected > 5'000);
}

}  // namespace gridbound
