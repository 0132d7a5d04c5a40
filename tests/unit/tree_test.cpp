#include <set>
#include <sstream>

#include "adversaries/synthesis/hunt.hpp"
#include "adversaries/synthesis/trees/estimate.hpp"
#include "adversaries/tree/play.hpp"
#include "engine/game/solve.hpp"
#include "engine/policies/builtin.hpp"
#include "tests/unit/brute_force.hpp"
#include "tests/unit/mutation.hpp"
#include "tests/unit/support.hpp"
#include "verify/certificates/tree_certificate.hpp"
#include "verify/checker/certificate.hpp"

namespace gridbound {
namespace {

BatchTree random_tree(Dice& dice) {
  const Size max_bin = dice.roll(6, 12);
  BatchTree tree{{}, {0, max_bin}, {}};
  for (int kind = dice.roll(2, 3); kind > 0; --kind)
    tree.items.push_back({dice.roll(1, 2), {0, dice.roll(2, 2 * max_bin / 3)}});
  std::vector<Batch> path;
  for (int paths = dice.roll(2, 3); paths > 0; --paths) {
    if (!path.empty()) path.resize(dice.roll(1, std::ssize(path)));
    for (int more = dice.roll(1, 3); more > 0; --more)
      path.push_back({dice.roll(1, 2), {0, dice.roll(2, max_bin)}});
    tree.paths.push_back(path);
  }
  return tree;
}

// Nearly all random trees force nothing, so half of them are near one that does.
BatchTree near_a_good_tree(Dice& dice) {
  const Size s = dice.roll(2, 4);
  const auto near = [&](long amount, Size size) {
    return Batch{amount + (dice.roll(0, 5) == 0 ? 1 : 0), {0, size - (dice.roll(0, 7) == 0 ? 1 : 0)}};
  };
  const Batch opening = near(1, 2 * s + 2);
  return {{near(2, s), near(1, 2 * s + 2), near(1, 2 * s + 3)},
          {0, 4 * s + 5},
          {{opening, near(2, 2 * s - 1)}, {opening, near(2, 4 * s + 3)}}};
}

// The least over all replies, bin by bin, of the largest ratio on any path.
class WholeGame {
 public:
  WholeGame(const ScaledTree& tree, const Instance& instance, long scale)
      : tree_(tree), instance_(instance), scale_(scale) {}

  Rational value(std::optional<std::size_t> parent, const Configuration& left, Cost paid) {
    Rational worst;
    for (std::size_t node = 0; node < tree_.nodes().size(); ++node) {
      if (tree_.nodes()[node].parent == parent) worst = std::max(worst, best_reply(node, left, paid));
    }
    return worst;
  }

 private:
  long bins_in(std::size_t node) const {
    const auto& amount = tree_.nodes()[node].amount;
    return amount ? amount->get_num().get_si() * scale_ : item_count(instance_.counts());
  }

  Rational best_reply(std::size_t node, const Configuration& start, Cost paid) {
    const Size bin = tree_.nodes()[node].size.a;
    std::set<std::pair<Configuration, Cost>> reached{{start, paid}};
    for (long count = bins_in(node); count > 0; --count) {
      for (const auto& [left, cost] : std::exchange(reached, {})) {
        for (const Packing& packing : brute::thrifty_packings(instance_, left, bin)) {
          reached.emplace(without(left, packing), cost + (item_count(packing) > 0 ? bin : 0));
        }
      }
    }
    Bins bins;
    for (const std::size_t before : tree_.way_to(node))
      bins.add(bins_in(before), tree_.nodes()[before].size.a);
    const bool closing = !tree_.nodes()[node].amount;
    const Cost opt = closing ? brute::optimum(instance_, bins) : 0;
    std::vector<Rational> values;
    for (const auto& [left, cost] : reached)
      values.push_back(closing ? Rational(cost) / opt : value(node, left, cost));
    return std::ranges::min(values);
  }

  const ScaledTree& tree_;
  const Instance& instance_;
  long scale_;
};

bool certifies(const ScaledTree& tree, const TreeProof& proof) {
  std::stringstream text;
  write_certificate(text, tree, proof);
  return is_accepted(text.str());
}

}  // namespace

TEST_CASE("the binding paths give the value of the program about all paths, with a play that attains it") {
  Dice dice(17);
  Budget budget;
  int above_one = 0;
  for (int round = 0; round < 60; ++round) {
    BatchTree written = near_a_good_tree(dice);
    while (written.paths.size() < 7) {
      std::vector<Batch> path = written.paths[dice.roll(0, std::ssize(written.paths) - 1)];
      path.resize(dice.roll(1, std::ssize(path)));
      for (int more = 0; more < 2; ++more)
        path.push_back({dice.roll(1, 2), {0, dice.roll(2, written.max_bin.b)}});
      written.paths.insert(written.paths.begin(), path);
    }
    const ScaledTree tree(written, std::nullopt);
    const TreeProof proof = prove(tree, Algorithms::kDeterministic, budget);
    std::vector<Goal> goals;
    for (std::size_t path = 0; path < tree.paths().size(); ++path) {
      goals.push_back({path, proof.opt[path].value, std::nullopt});
      CHECK(cost_on(tree, path, proof.algorithm.shares) <= proof.ratio() * proof.opt[path].value);
    }
    CHECK(proof.ratio() == best_fractional_play(tree, goals, budget).value);
    std::ostringstream certificate;
    write_certificate(certificate, tree, proof);
    CHECK(is_accepted(certificate.str()));
    above_one += proof.ratio() > 1 ? 1 : 0;
  }
  CHECK(above_one > 30);
}

TEST_CASE(
    "a tree proves no more than whole replies or the solved game allow, and no higher claim is accepted") {
  Dice dice(9);
  Budget budget;
  int compared_above_one = 0;
  for (int round = 0; round < 240; ++round) {
    const BatchTree written = round % 2 == 0 ? random_tree(dice) : near_a_good_tree(dice);
    const ScaledTree tree(written, std::nullopt);
    const TreeProof proof = prove(tree, Algorithms::kDeterministic, budget);
    const TreeProof randomized = prove(tree, Algorithms::kRandomized, budget);
    CHECK(randomized.ratio() <= proof.ratio());
    for (TreeProof claim : {proof, randomized}) {
      CHECK(certifies(tree, claim));
      claim.algorithm.value += Rational(1, 1'000'000);
      CHECK(!certifies(tree, claim));
    }

    mpz_class scale = 1;
    for (const ProgramOptimum& opt : proof.opt) {
      for (const Share& share : opt.shares) scale = lcm(scale, share.amount.get_den());
    }
    if (scale > 4) continue;
    std::vector<ItemKind> items;
    for (const auto& item : tree.items())
      items.push_back({static_cast<Count>(item.amount.get_num().get_si() * scale.get_si()), item.size.a});
    const Instance instance(items, written.max_bin.b);
    CHECK(proof.ratio() <=
          WholeGame(tree, instance, scale.get_si()).value(std::nullopt, instance.counts(), 0));
    CHECK(proof.ratio() <= Rational(solve(instance, budget).value().value().text()));
    compared_above_one += proof.ratio() > 1 ? 1 : 0;
  }
  CHECK(compared_above_one >= 50);
}

TEST_CASE("the hunt's estimate agrees with the exact proof") {
  Budget budget;
  const ScaledTree start(theorem_tree(), std::nullopt);
  std::mt19937_64 random(10);
  Estimator estimator(budget);
  for (const Algorithms algorithms : {Algorithms::kDeterministic, Algorithms::kRandomized}) {
    const HuntSpace space{.max_bin = {}, .algorithms = algorithms};
    const Sketch first = sketch_of(start, prove(start, algorithms, budget));
    CHECK(estimator.estimate(first, space) == doctest::Approx(1.25));
    int equal_above_one = 0;
    for (int round = 0; round < 200; ++round) {
      Sketch sketch = first;
      for (int change = 0; change < 3; ++change) mutate(sketch, space, random);
      Layout layout;
      if (!lay_out(sketch, space, layout)) continue;
      // The exact OPT may beat the sketch's packing, and the exact weights the sketch's.
      const double estimate = estimator.estimate(sketch, space);
      const double exact = approximate(proven(tree_of(sketch, space), algorithms, budget).ratio);
      CHECK(estimate <= exact + 1e-3);
      equal_above_one += exact > 1.01 && estimate > exact - 1e-6 ? 1 : 0;
    }
    CHECK(equal_above_one >= 25);
  }
}

TEST_CASE("no mutation of a tree's certificate proves more than the tree forces") {
  Dice dice(11);
  Budget budget;
  int rejected = 0;
  for (int round = 0; round < 20; ++round) {
    const ScaledTree tree(near_a_good_tree(dice), std::nullopt);
    TreeProof proof =
        prove(tree, round % 2 == 0 ? Algorithms::kDeterministic : Algorithms::kRandomized, budget);
    std::stringstream text;
    write_certificate(text, tree, proof);
    const std::string honest = text.str();
    proof.algorithm.value += Rational(1, 1000);
    write_certificate(text = {}, tree, proof);
    // With the tree itself unchanged, the raised claim is false whatever the proof says.
    for (int attempt = 0; attempt < 100; ++attempt) {
      CHECK(!is_accepted(mutated(text.str(), text.str().find("\npath"), dice)));
      rejected += is_accepted(mutated(honest, honest.find("\nitem"), dice)) ? 0 : 1;
    }
  }
  CHECK(rejected > 1'000);
}

TEST_CASE("whatever a policy does, the tree's play forces its bound") {
  Dice dice(12);
  Budget budget;
  for (int round = 0; round < 20; ++round) {
    const ScaledTree tree(near_a_good_tree(dice), std::nullopt);
    const Instance instance = instance_of(tree, 12);
    for (const char* name : {"largest-first", "fullest", "fill:9/10"}) {
      const auto policy = builtin_policy(name, instance);
      const Replay played = replay(instance, *policy, play_tree(tree, 12, *policy, budget).bins, budget);
      CHECK(rational(played.ratio) >= prove(tree, Algorithms::kDeterministic, budget).ratio());
    }
  }
}

}  // namespace gridbound
