#include "adversaries/synthesis/trees/graft.hpp"

#include <algorithm>
#include <cmath>

#include "adversaries/synthesis/parameters.hpp"
#include "adversaries/synthesis/trees/read_off.hpp"

namespace gridbound {
namespace {

using parameters::GraftMove;

// One path from the batch on.
Branch one_path_of(const Branch& branch, std::mt19937_64& random) {
  Branch path{branch.size, branch.amount, {}, branch.opt};
  if (!branch.next.empty()) path.next.push_back(one_path_of(any_of_list(random, branch.next), random));
  return path;
}

std::vector<Branch*> forks_of(Outline& outline) {
  std::vector<Branch*> forks = outline.batches();
  forks.push_back(&outline.root);
  std::erase_if(forks, [](const Branch* batch) { return batch->next.size() < 2; });
  return forks;
}

}  // namespace

bool outranks(const RankedOutline& a, const RankedOutline& b) {
  if (std::abs(a.estimate - b.estimate) > parameters::kSameEstimate) return a.estimate > b.estimate;
  return a.outline.layout().steps.size() < b.outline.layout().steps.size();
}

double Grafter::random_amount(const Outline& outline, Affine bin) {
  return parameters::kLargestNewBatch * unit(random_) * outline.volume() / static_cast<double>(bin.a);
}

// Small bins that use up the algorithm's small items, a trap, or both.
Branch Grafter::random_ending(const Outline& outline) {
  Branch ending{any_of_list(random_, menu_.traps), 0, {}, outline.volume()};
  if (one_in(random_, 2)) ending.size = menu_.max_bin;
  const Affine drain = menu_.loads[early_below(random_, menu_.loads.size())].bin;
  put_before(ending, one_in(random_, 2) ? menu_.loads.front().bin : drain, random_amount(outline, drain));
  return ending;
}

void Grafter::change(Outline& outline) {
  const std::vector<Branch*> batches = outline.batches();
  const std::vector<Branch*> forks = forks_of(outline);
  Branch& batch = *any_of_list(random_, batches);
  Branch& fork = forks.empty() ? *batches.front() : *any_of_list(random_, forks);
  const Affine choice =
      menu_.choices.empty() ? menu_.max_bin : menu_.choices[early_below(random_, menu_.choices.size())];
  const auto known_ending = [&] {
    if (forks.empty() || one_in(random_, parameters::kOddsOfNewEnding)) return random_ending(outline);
    return one_path_of(any_of_list(random_, any_of_list(random_, forks)->next), random_);
  };
  switch (draw(random_, parameters::kGraftMoves)) {
    case GraftMove::kAddOpening: {
      // It comes before a fork or after it. The other branches may leave the path before it too.
      Branch opening{choice, random_amount(outline, choice) * unit(random_), fork.next};
      if (opening.next.size() < 2) opening.next.push_back(known_ending());
      if (one_in(random_, parameters::kOddsOfOpeningBeforeFork)) {
        put_before(fork, opening.size, opening.amount);
        if (one_in(random_, 2)) fork.next.push_back(known_ending());
      } else if (one_in(random_, parameters::kOddsOfOpeningForAllBranches) || fork.next.empty()) {
        fork.next = {opening};
      } else {
        any_of_list(random_, fork.next) = opening;
      }
      break;
    }
    case GraftMove::kAddEnding:
      fork.next.push_back(random_ending(outline));
      break;
    case GraftMove::kCopyEnding: {
      Branch ending = known_ending();
      Branch& place = one_in(random_, 2) ? *batches.front() : (one_in(random_, 2) ? fork : batch);
      if (!place.is_trap() && one_in(random_, 2)) {
        const double part = place.amount * parameters::kLargestCut * unit(random_);
        place.amount -= part;
        put_before(place, place.size, part);
      }
      place.next.push_back(std::move(ending));
      break;
    }
    case GraftMove::kInsertBatch: {
      const Affine size = any_of_list(random_, menu_.loads).bin;
      put_before(batch, size, random_amount(outline, size) * unit(random_));
      break;
    }
    case GraftMove::kInsertTrap:
      put_before(batch, menu_.traps[early_below(random_, menu_.traps.size())], 0);
      break;
    case GraftMove::kResize: {
      Branch& changed = one_in(random_, 2) ? fork : batch;
      changed.size = changed.is_trap() ? any_of_list(random_, menu_.traps) : choice;
      break;
    }
    case GraftMove::kDropBatch:
      batch.size = {};
      break;
    case GraftMove::kDropEnding:
      if (fork.next.size() > 1)
        fork.next.erase(fork.next.begin() + static_cast<std::ptrdiff_t>(below(random_, fork.next.size())));
      break;
    case GraftMove::kSwap:
      if (batch.next.empty()) break;
      if (Branch& next = any_of_list(random_, batch.next); !batch.is_trap() && !next.is_trap()) {
        std::swap(batch.size, next.size);
        std::swap(batch.amount, next.amount);
      }
      break;
    case GraftMove::kShake:
      for (Branch* each : batches) each->amount *= parameters::kLeastShake + unit(random_);
      break;
  }
  tidy(outline, menu_);
}

RankedOutline Grafter::pruned(RankedOutline found, double least) {
  for (std::size_t fork = forks_of(found.outline).size(); fork-- > 0;) {
    for (std::size_t at = 0;
         fork < forks_of(found.outline).size() && at < forks_of(found.outline)[fork]->next.size(); ++at) {
      Outline smaller = found.outline;
      std::vector<Branch>& next = forks_of(smaller)[fork]->next;
      next.erase(next.begin() + static_cast<std::ptrdiff_t>(at));
      tidy(smaller, menu_);
      if (const double reached = setter_.estimate(smaller); reached >= least) {
        found = {std::move(smaller), reached};
        --at;
      }
    }
  }
  return found;
}

RankedOutline Grafter::read_off(const Outline& items, Budget& budget) {
  RankedOutline best = tuned({items.sizes, items.amounts, {.opt = items.volume()}});
  for (const Outline& tree : read_off_game(items, space_, random_, budget)) {
    if (RankedOutline reached = tuned(tree); outranks(reached, best)) best = std::move(reached);
  }
  return best;
}

RankedOutline Grafter::search(RankedOutline start, std::uint64_t work) {
  if (start.estimate == 0) return start;
  RankedOutline best = start;
  RankedOutline now = std::move(start);
  for (const std::uint64_t end = setter_.work() + work; setter_.work() < end; ++candidates_) {
    Outline next = now.outline;
    do {
      change(next);
    } while (next.paths() <= parameters::kMostGraftPaths && one_in(random_, 2));
    if (next.paths() > parameters::kMostGraftPaths) continue;
    const double wanted = now.estimate + parameters::kGraftHeat * std::log(unit(random_)) * unit(random_);
    RankedOutline reached = setter_.tuned(std::move(next), wanted);
    if (reached.estimate < std::max(wanted, 1.0)) continue;
    const double least = reached.estimate - parameters::kSameEstimate;
    now = pruned(std::move(reached), least);
    if (outranks(now, best)) best = now;
  }
  return best;
}

RankedOutline Grafter::finished(RankedOutline found, double loss) {
  const double least = found.estimate - loss;
  found = pruned(std::move(found), least);
  const double spare = found.estimate - least;
  return setter_.rounded(std::move(found), spare);
}

std::optional<ProvenTree> Grafter::proven_tree(const RankedOutline& found, Budget& budget) {
  const RankedOutline simple = found.estimate == 0 ? found : finished(found, parameters::kHuntRoundingLoss);
  if (simple.estimate == 0) return std::nullopt;
  std::optional<ProvenTree> made =
      proven_candidate(tree_of(simple.outline, space_), space_.algorithms, budget);
  if (made) made->tree = with_whole_amounts(made->tree);
  return made;
}

}  // namespace gridbound
