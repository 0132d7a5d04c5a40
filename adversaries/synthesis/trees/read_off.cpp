#include "adversaries/synthesis/trees/read_off.hpp"

#include <algorithm>
#include <cmath>
#include <map>

#include "adversaries/synthesis/allowance.hpp"
#include "adversaries/synthesis/parameters.hpp"
#include "engine/game/adversary_strategy.hpp"
#include "engine/game/solve.hpp"

namespace gridbound {
namespace {

struct Given {
  Affine size;
  bool opt_pays;
  friend auto operator<=>(const Given& a, const Given& b) = default;
};
using Play = std::vector<std::pair<Given, double>>;  // with amounts

class GameReader {
 public:
  GameReader(const AdversaryStrategy& adversary, Yardstick yardstick, double scale)
      : adversary_(adversary), yardstick_(yardstick), scale_(scale) {}

  // The algorithm takes the last reply to each bin size in a share of the bins, and else the first.
  Play play(std::mt19937_64& random) const {
    std::map<Size, std::pair<double, double>> mixes;  // the share, and its arrears
    std::vector<std::pair<Size, std::span<const AdversaryStrategy::Origin>>> moves;
    NodeId node = adversary_.root();
    while (adversary_.graph()[node].items != 0) {
      std::vector<std::pair<NodeId, std::span<const AdversaryStrategy::Origin>>> replies;
      adversary_.for_each_reply(node,
                                [&](NodeId target, auto origins) { replies.emplace_back(target, origins); });
      const Size bin = adversary_.graph()[node].bin;
      auto& [share, arrears] = mixes
                                   .try_emplace(bin,
                                                std::clamp((1 + 2 * parameters::kPureShares) * unit(random) -
                                                               parameters::kPureShares,
                                                           0.0, 1.0),
                                                0.5)
                                   .first->second;
      const bool last = (arrears += share) >= 1;
      arrears -= last ? 1 : 0;
      const auto& [target, origins] = last ? replies.back() : replies.front();
      moves.emplace_back(bin, origins);
      node = target;
    }
    std::vector<Given> bins(moves.size());
    for (std::size_t at = moves.size(), plan = 0; at-- > 0;) {
      const AdversaryStrategy::Origin origin = moves[at].second[plan];
      bins[at] = {yardstick_.affine(moves[at].first), origin.pays};
      plan = origin.plan;
    }
    return batches_of(bins);
  }

 private:
  // A bin joins the first batch of its kind. Single bins only serve the remainders of a small scale.
  Play batches_of(const std::vector<Given>& bins) const {
    Play batches;
    for (const Given& bin : bins) {
      const auto same = std::ranges::find(batches, bin, &Play::value_type::first);
      (same == batches.end() ? batches.emplace_back(bin, 0) : *same).second += 1 / scale_;
    }
    std::erase_if(batches, [&](const auto& batch) { return batch.second * scale_ < 1.5; });
    return batches;
  }

  const AdversaryStrategy& adversary_;
  Yardstick yardstick_;
  double scale_;
};

// The largest with at most so many configurations, or else one with a single item of the commonest size.
double scale_within(const Outline& items, double most) {
  const auto configurations = [&](double scale) {
    double product = 1;
    for (const double amount : items.amounts) product *= 1 + std::round(scale * amount);
    return product;
  };
  double scale = 1 / std::ranges::max(items.amounts);
  while (configurations(1.05 * scale) <= most) scale *= 1.05;
  return scale;
}

// Paths share a batch if they agree in its size, and its amount is then the mean.
void add_path(Branch& root, const Play& play, double opt) {
  Branch* at = &root;
  for (const auto& [given, amount] : play) {
    const auto same = std::ranges::find_if(at->next, [&, bins = given](const Branch& next) {
      return next.size == bins.size && !next.is_trap() && bins.opt_pays;
    });
    at = same != at->next.end()
             ? &*same
             : &at->next.emplace_back(Branch{given.size, given.opt_pays ? amount : 0, {}, opt});
    if (given.opt_pays) at->amount = (at->amount + amount) / 2;
  }
}

}  // namespace

std::vector<Outline> read_off_game(const Outline& items, const HuntSpace& space, std::mt19937_64& random,
                                   Budget& budget) {
  const Yardstick yardstick{space.hair.a == 0 ? parameters::kLargeS : Size{1}};
  const BinMenu menu(items, space);
  std::shared_ptr<const AdversaryStrategy> adversary;
  double scale = 0;
  // A position costs about the square of the number of loads.
  const std::uint64_t cost = menu.loads.size() * menu.loads.size();
  std::uint64_t work = 0;
  // With many sizes or large bins the game soon becomes hard, so the scale grows only while it is easy.
  for (double most = parameters::kFirstGameConfigurations * (1 + unit(random));
       most < parameters::kGameConfigurations && work < parameters::kEasyGameWork; most *= 2) {
    const double next = scale_within(items, most);
    if (next <= scale) continue;
    std::vector<ItemKind> kinds;
    for (std::size_t kind = 0; kind < items.sizes.size(); ++kind)
      kinds.push_back(
          {static_cast<Count>(std::round(next * items.amounts[kind])), yardstick.size(items.sizes[kind])});
    const Instance instance =
        Instance(kinds, yardstick.size(menu.max_bin)).with_min_bin(yardstick.size(menu.loads.front().bin));
    with_allowance(budget, parameters::kGameMemory, [&](Budget& own) {
      const Solution solution =
          solve(instance, own, {.baseline = false, .most_positions = parameters::kMostGameWork / cost});
      if (solution.adversary && (!solution.stopped || !adversary)) {
        adversary = solution.adversary;
        scale = next;
      }
      work = solution.stopped ? parameters::kEasyGameWork : solution.states * cost;
    });
  }
  if (!adversary) return {};

  const GameReader reader(*adversary, yardstick, scale);
  std::map<std::vector<Given>, std::pair<int, Play>> paths;
  for (int plays = 0; plays < parameters::kGamePlays; ++plays) {
    const Play play = reader.play(random);
    std::vector<Given> kind;
    for (const auto& [given, amount] : play) kind.push_back(given);
    ++paths.try_emplace(kind, 0, play).first->second.first;
  }
  std::vector<std::pair<int, Play>> commonest;
  for (const auto& [kind, path] : paths) commonest.push_back(path);
  std::ranges::stable_sort(commonest, std::greater(), &std::pair<int, Play>::first);
  std::vector<Outline> trees;
  Outline tree{items.sizes, items.amounts, {}};
  for (std::size_t at = 0; at < std::min(commonest.size(), parameters::kMostGraftPaths); ++at) {
    add_path(tree.root, commonest[at].second, items.volume());
    trees.push_back(tree);
  }
  return trees;
}

}  // namespace gridbound
