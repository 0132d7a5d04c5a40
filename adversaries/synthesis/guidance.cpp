#include "adversaries/synthesis/guidance.hpp"

#include <algorithm>
#include <numeric>

namespace gridbound {
namespace {

// The laps in which the policy mixes open the game, and the others follow.
Sketch::Path path_of(const Machine& machine, const Tuning<double>& tuning, const ChainOptimum<double>& family,
                     std::mt19937_64& random) {
  Sketch::Path path;
  const double scale = item_count(machine.instance.counts()) / family.supplies.front();
  for (const auto& [lap, amount] : family.laps) {
    const auto& bin =
        *std::ranges::max_element(lap.bins, {}, [&](const auto& each) { return tuning.shares[each.share]; });
    const SizeSet packed = sizes_in(machine.moves[bin.move].packing);
    Sketch::Rule rule{{}, 0, static_cast<std::uint8_t>(std::bit_width(packed | 1U) - 1), 0};
    if (bin.load != Lap<double>::kSkips)
      rule = {fixed_packing(machine.loads.packings[bin.load]),
              random() % 2 == 0 ? kUnlimited : amount * scale};
    const bool opens = lap.bins.size() > 1 &&
                       machine.region(lap.step).left == sizes_in(machine.instance.counts()) &&
                       !is_empty(rule.packing);
    if (path.rules.size() + 1 < kMaxRules)
      path.rules.insert(opens && path.shared++ == 0 ? path.rules.begin() : path.rules.end(), rule);
  }
  path.shared = std::min<std::size_t>(path.shared, 1);
  return path;
}

}  // namespace

Sketch sketch_from_families(const Machine& machine, const Tuning<double>& tuning,
                            const std::vector<ChainOptimum<double>>& families, const Sketch& blank,
                            std::mt19937_64& random) {
  Sketch sketch = blank;
  sketch.paths.clear();
  for (std::size_t tries = 0, wanted = 2 + random() % 2;
       tries < 12 && sketch.paths.size() < wanted && !families.empty(); ++tries) {
    Sketch::Path path = path_of(machine, tuning, families[random() % families.size()], random);
    if (path.shared == 0) continue;
    if (sketch.paths.empty()) {
      path.shared = 0;
    } else if (path.rules.front().packing == sketch.paths.back().rules.front().packing && tries < 9) {
      continue;
    } else {
      path.rules.front().most = sketch.paths.front().rules.front().most;
    }
    sketch.paths.push_back(path);
  }
  return sketch.paths.empty() ? blank : sketch;
}

void adopt_best_reply(const DraftSpace& space, const ScaledTree& tree, const TreeProof& proof, Draft& draft) {
  for (const DraftSpace::Choice& choice : space.choices()) {
    std::vector<double> shares(choice.packings.size());
    for (const auto& [node, packing, amount] : proof.algorithm.shares) {
      const Size bin = space.yardstick().size(tree.nodes()[node].size);
      const auto option = std::ranges::find(choice.packings, packing);
      const auto passes = [&, batch = node](const std::vector<std::size_t>& path) {
        return std::ranges::count(path, batch) > 0;
      };
      if (bin < choice.bins.lo || bin > choice.bins.hi || option == choice.packings.end() ||
          std::ranges::count_if(tree.paths(), passes) < 2)
        continue;
      shares[option - choice.packings.begin()] += approximate(amount);
    }
    const double total = std::reduce(shares.begin(), shares.end());
    for (std::size_t at = 0; total > 0 && at < shares.size(); ++at)
      draft.phases.front().shares[choice.first + at] = shares[at] / total;
  }
}

}  // namespace gridbound
