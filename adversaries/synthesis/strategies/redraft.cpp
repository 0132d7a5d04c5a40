#include "adversaries/synthesis/strategies/redraft.hpp"

#include <algorithm>
#include <numeric>

#include "adversaries/synthesis/parameters.hpp"

namespace gridbound {
namespace {

using parameters::DraftMove;

bool is_shared(const ScaledTree& tree, std::size_t node) {
  const auto passes = [&](const std::vector<std::size_t>& path) {
    return std::ranges::count(path, node) > 0;
  };
  return std::ranges::count_if(tree.paths(), passes) > 1;
}

}  // namespace

Draft without_phase(Draft draft, std::size_t phase) {
  draft.phases.erase(draft.phases.begin() + static_cast<std::ptrdiff_t>(phase));
  draft.phases.front().from = {};
  return draft;
}

// It begins to hold at a random moment, or just where the best reply meets one of the tree's forks.
Draft::Comparison Redrafter::with_level(Draft::Comparison made) {
  const Configuration& counts = space_.instance().counts();
  const std::size_t kinds = counts.size();
  std::vector<std::size_t> forks;
  for (std::size_t node = 0; node < tree_.nodes().size(); ++node) {
    if (is_shared(tree_, node)) forks.push_back(node);
  }
  if (!forks.empty() && one_in(random_, 2)) {
    const std::vector<std::size_t> way = tree_.way_to(any_of_list(random_, forks));
    for (const auto& [node, packing, amount] : proof_.algorithm.shares) {
      const Size bin = space_.yardstick().size(tree_.nodes()[node].size);
      double each = 0;
      for (std::size_t kind = 0; kind < kinds; ++kind) each += made.weights[kind] * packing[kind];
      for (std::size_t at = 0; at < space_.counted().size(); ++at) {
        const BinRange bins = space_.counted()[at].bins;
        each += bins.lo <= bin && bin <= bins.hi ? made.weights[kinds + at] : 0;
      }
      made.level += std::ranges::count(way, node) > 0 ? each * approximate(amount) : 0;
    }
  }
  if (made.level <= 0) {
    double most = 0;
    for (std::size_t kind = 0; kind < kinds; ++kind) most += std::max(0.0, made.weights[kind]) * counts[kind];
    made.level = (most > 0 ? most : parameters::kBinsPerItem * item_count(counts)) *
                 (parameters::kLowestLevel + parameters::kSpanOfLevels * unit(random_));
  }
  made.level /= item_count(counts);
  return made;
}

Draft::Comparison Redrafter::threshold() {
  const std::size_t kinds = space_.instance().kinds();
  const bool has_choices =
      !space_.choices().empty() && space_.choices().back().left == sizes_in(space_.instance().counts());
  return with_level({space_.plain_weights(below(random_, kinds + (has_choices ? 1 : 0)))});
}

Draft::Comparison Redrafter::class_threshold() {
  Draft::Comparison made{std::vector<double>(space_.weights())};
  std::vector<std::pair<std::size_t, double>> openings;
  for (std::size_t node = 0; node < tree_.nodes().size(); ++node) {
    const Size bin = space_.yardstick().size(tree_.nodes()[node].size);
    for (std::size_t at = 0; at < space_.counted().size() && is_shared(tree_, node); ++at) {
      if (space_.counted()[at].bins.lo <= bin && bin <= space_.counted()[at].bins.hi)
        openings.emplace_back(at, approximate(tree_.nodes()[node].amount.value()));
    }
  }
  const double items = item_count(space_.instance().counts());
  const auto [counted, amount] = openings.empty() || one_in(random_, parameters::kOddsOfAnyClass)
                                     ? std::pair(below(random_, space_.counted().size()),
                                                 parameters::kClassBinsPerItem * unit(random_) * items)
                                     : any_of_list(random_, openings);
  made.weights[space_.instance().kinds() + counted] = 1;
  made.level = amount / items;
  return made;
}

// From then on OPT may have packed all items of a size, so some endings get no worse.
Draft::Comparison Redrafter::capacity() {
  const Instance& instance = space_.instance();
  const std::size_t kind = early_below(random_, instance.kinds());
  Draft::Comparison made{std::vector<double>(instance.kinds()),
                         1.0 * instance.counts()[kind] / item_count(instance.counts())};
  for (const DraftSpace::Choice& counted : space_.counted()) {
    const Size fitting = counted.bins.lo / instance.sizes()[kind];
    made.weights.push_back(static_cast<double>(fitting));
  }
  return made;
}

Draft::Comparison Redrafter::two_way_comparison() {
  const std::size_t larger = 1 + below(random_, space_.instance().kinds() - 1);
  Draft::Comparison made{std::vector<double>(space_.weights()), 0, one_in(random_, 2) ? 0 : larger};
  made.weights[0] = unit(random_) * unit(random_);
  made.weights[larger] = 1;
  made.weights[*made.falling] *= -1;
  return with_level(std::move(made));
}

// The ratio may jump where a share leaves 0, so no small step finds a phase that always prefers one side.
void Redrafter::split(Draft& draft, Draft::Comparison from) {
  if (draft.phases.size() >= parameters::kMostPhases)
    draft = without_phase(draft, below(random_, draft.phases.size()));
  const std::size_t phase = below(random_, draft.phases.size());
  Draft::Phase made{std::move(from), draft.phases[phase].shares};
  if (one_in(random_, parameters::kOddsOfOneSidedPhase)) {
    const bool smaller = one_in(random_, 2);
    std::ranges::fill(made.shares, 0);
    for (const DraftSpace::Choice& choice : space_.choices())
      made.shares[choice.first + (smaller ? choice.packings.size() - 1 : 0)] = 1;
  } else if (one_in(random_, parameters::kOddsOfShakenPhase)) {
    shake(made, unit(random_));
  }
  draft.phases.insert(draft.phases.begin() + static_cast<std::ptrdiff_t>(phase) + 1, std::move(made));
}

void Redrafter::shake(Draft::Phase& phase, double noise) {
  for (const DraftSpace::Choice& choice : space_.choices()) {
    const std::span shares(&phase.shares[choice.first], choice.packings.size());
    for (double& share : shares) share += noise * unit(random_) * unit(random_);
    const double total = std::reduce(shares.begin(), shares.end());
    for (double& share : shares) share /= total;
  }
}

void Redrafter::follow_best_reply(Draft::Phase& phase) const {
  for (const DraftSpace::Choice& choice : space_.choices()) {
    std::vector<double> shares(choice.packings.size());
    for (const auto& [node, packing, amount] : proof_.algorithm.shares) {
      const Size bin = space_.yardstick().size(tree_.nodes()[node].size);
      const auto option = std::ranges::find(choice.packings, packing);
      if (bin >= choice.bins.lo && bin <= choice.bins.hi && option != choice.packings.end() &&
          is_shared(tree_, node))
        shares[option - choice.packings.begin()] += approximate(amount);
    }
    const double total = std::reduce(shares.begin(), shares.end());
    for (std::size_t at = 0; total > 0 && at < shares.size(); ++at)
      phase.shares[choice.first + at] = shares[at] / total;
  }
}

void Redrafter::change(Draft& draft) {
  const auto is_two_way = [](const Draft::Phase& phase) { return phase.from.falling.has_value(); };
  const bool compares = comparisons_ && !space_.choices().empty();
  switch (draw(random_, parameters::kDraftMoves)) {
    case DraftMove::kAddThreshold:
      split(draft, threshold());
      break;
    case DraftMove::kAddClassThreshold:
      split(draft, compares ? class_threshold() : threshold());
      break;
    case DraftMove::kAddCapacity:
      split(draft, compares ? capacity() : threshold());
      break;
    case DraftMove::kAddTwoWayComparison:
      // With two of them, the proof of a ratio is no longer exact.
      split(draft,
            compares && std::ranges::none_of(draft.phases, is_two_way) ? two_way_comparison() : threshold());
      break;
    case DraftMove::kDropPhase:
      if (draft.phases.size() > 1) draft = without_phase(draft, below(random_, draft.phases.size()));
      break;
    case DraftMove::kShakeAll: {
      const double noise = unit(random_) * unit(random_);
      for (Draft::Phase& phase : draft.phases) shake(phase, noise);
      break;
    }
    case DraftMove::kShakePhase:
      shake(any_of_list(random_, draft.phases), parameters::kHardShake * unit(random_));
      break;
    case DraftMove::kFollowBestReply:
      follow_best_reply(draft.phases.front());
      break;
  }
}

Draft Redrafter::afresh() {
  Draft draft{{{{}, std::vector<double>(space_.shares())}}};
  for (const DraftSpace::Choice& choice : space_.choices()) draft.phases[0].shares[choice.first] = 1;
  shake(draft.phases[0], parameters::kHardShake * unit(random_));
  follow_best_reply(draft.phases[0]);
  for (std::size_t moves = below(random_, parameters::kMostMovesAfresh + 1); moves > 0; --moves)
    change(draft);
  return draft;
}

}  // namespace gridbound
