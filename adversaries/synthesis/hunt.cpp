#include "adversaries/synthesis/hunt.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "adversaries/synthesis/parameters.hpp"
#include "adversaries/synthesis/scout.hpp"
#include "adversaries/synthesis/trees/anneal.hpp"
#include "adversaries/synthesis/trees/graft.hpp"
#include "engine/model/tasks.hpp"

namespace gridbound {
namespace {

using parameters::ChainStart;
using parameters::GraftStart;
using parameters::kChainStarts;
using parameters::kGraftStarts;

// The tree with the space's bounds on bins. Bins below the least size grow to it.
BatchTree bounded(BatchTree tree, const HuntSpace& space) {
  tree.max_bin = space.max_bin.value_or(tree.max_bin);
  tree.min_bin = space.min_bin;
  if (space.bins_hold_every_item && !tree.items.empty())
    tree.min_bin = std::ranges::max(tree.items, {}, &Batch::size).size;
  for (std::vector<Batch>& path : tree.paths) {
    for (Batch& batch : path) batch.size = std::max(batch.size, tree.min_bin.value_or(batch.size));
  }
  return tree;
}

class Hunter {
 public:
  Hunter(const HuntOptions& options, Budget& budget, HuntResult& result)
      : options_(options), space_(options.space), budget_(budget), result_(result), random_(options.seed) {}

  void run(const BatchTree& start) {
    const ProvenTree first = proven(with_whole_amounts(bounded(start, space_)), space_.algorithms, budget_);
    keep(first);
    for (const BatchTree& tree : options_.known) archive_.recalled.push_back(recall(tree, first.tree));
    archive_.spent = options_.spent;
    archive_.spent_at = options_.spent_at;
    result_.archive = archive_;
    if (options_.scout) {
      scout();
    } else {
      anneal(first.tree);
    }
  }

 private:
  void scout() {
    Scout scout(space_, options_.seed);
    for (; result_.rounds != options_.rounds; ++result_.rounds, ++result_.candidates) {
      budget_.check();
      if (const std::optional<ProvenTree> found = scout.visit(archive_, budget_)) {
        keep(*found);
        publish();
      }
    }
  }

  void publish() {
    result_.archive = archive_;
    if (options_.on_round) options_.on_round(archive_);
  }

  void anneal(const BatchTree& start) {
    start_ = sketched(start);
    std::vector<RankedSketch> chains(kChainStarts.size(), start_);
    for (std::size_t at = 0; at < archive_.trees().size() && at < chains.size() / 2; ++at)
      chains[at] = sketched(archive_.trees()[at].tree);

    for (; result_.rounds != options_.rounds; ++result_.rounds) {
      const Rational& ratio = result_.best.value().ratio;
      budget_.begin_stage(fmt::format("round {}, proven {} = {}", result_.rounds + 1, fraction_text(ratio),
                                      decimal_text(ratio)));
      run_jobs(0, chains.size(), [&](std::size_t at, std::mt19937_64& random, std::uint64_t& candidates) {
        Annealer annealer(space_, random, budget_);
        chains[at] = annealer.anneal(chains[at].sketch, parameters::kAnnealingSteps);
        const RankedSketch snapped = annealer.snap(chains[at]);
        candidates = annealer.candidates();
        return try_to_prove(snapped);
      });
      if (space_.algorithms == Algorithms::kDeterministic) {
        run_jobs(chains.size(), kGraftStarts.size(),
                 [&](std::size_t at, std::mt19937_64& random, std::uint64_t& candidates) {
                   return graft(kGraftStarts.at(at), random, candidates);
                 });
      }
      publish();
      select(chains);
    }
  }

  // Keeps what they find in their order, whichever ends first.
  template <class Job>
  void run_jobs(std::size_t first, std::size_t jobs, Job job) {
    std::vector<std::optional<ProvenTree>> found(jobs);
    std::vector<std::uint64_t> candidates(jobs);
    parallel_jobs(jobs, [&](std::size_t at) {
      std::mt19937_64 random = dice_for(options_.seed, result_.rounds, first + at);
      found[at] = job(at, random, candidates[at]);
    });
    for (std::size_t at = 0; at < jobs; ++at) {
      result_.candidates += candidates[at];
      if (found[at]) keep(*found[at]);
    }
  }

  const BatchTree& any_kept(std::mt19937_64& random) const {
    return any_of_list(random, archive_.trees()).tree;
  }
  const BatchTree& good_kept(std::mt19937_64& random) const {
    return archive_.trees()[early_below(random, archive_.trees().size())].tree;
  }

  std::optional<ProvenTree> graft(GraftStart from, std::mt19937_64& random, std::uint64_t& candidates) const {
    const BatchTree& tree = from == GraftStart::kBestKept
                                ? archive_.trees().front().tree
                                : (from == GraftStart::kAnyKept ? any_kept(random) : good_kept(random));
    const ScaledTree scaled(tree, std::nullopt);
    Outline outline = outline_of(scaled, prove(scaled, space_.algorithms, budget_));
    if (from == GraftStart::kGameOfKept) {
      // A poor tree would let a size's amount fall to 0, so at first the items stay.
      HuntSpace same_items = space_;
      same_items.keep_amounts = true;
      Grafter reader(outline, same_items, random, budget_);
      const RankedOutline read = reader.search(reader.read_off(outline, budget_), parameters::kPairGraftWork);
      if (read.estimate > 0) outline = read.outline;
    }
    Grafter grafter(outline, space_, random, budget_);
    const RankedOutline found = grafter.search(grafter.tuned(outline), parameters::kHuntGraftWork);
    candidates = grafter.candidates();
    if (found.estimate < parameters::kLeastRatio ||
        !archive_.wants(tree_of(found.outline, space_), found.estimate))
      return std::nullopt;
    return grafter.proven_tree(found, budget_);
  }

  RankedSketch sketched(const BatchTree& tree) const {
    const ScaledTree scaled(tree, std::nullopt);
    const TreeProof proof = prove(scaled, space_.algorithms, budget_);
    return {sketch_of(scaled, proof), 0};
  }

  std::optional<Rational> recall(const BatchTree& tree, const BatchTree& start) {
    const auto has_size = [&](const Batch& item) {
      return std::ranges::count(start.items, item.size, &Batch::size) > 0;
    };
    if (space_.keep_sizes && !std::ranges::all_of(tree.items, has_size)) return std::nullopt;
    try {
      require_huntable(tree, space_);
      const BatchTree here = bounded(tree, space_);
      const ProvenTree found = proven(here, space_.algorithms, budget_);
      keep(found);
      if (here.max_bin == tree.max_bin && here.min_bin == tree.min_bin) return found.ratio;
    } catch (const InputError&) {
      // It comes from a hunt in another space.
    }
    return std::nullopt;
  }

  void select(std::vector<RankedSketch>& chains) {
    std::ranges::stable_sort(chains, std::greater(), &RankedSketch::estimate);
    if (chains.front().estimate > leader_.estimate) leader_ = chains.front();
    const bool restarts = (result_.rounds + 1) % parameters::kRoundsPerRestart == 0;
    for (std::size_t rank = 0; rank < chains.size(); ++rank) {
      if (kChainStarts.at(rank) == ChainStart::kLeader) chains[rank] = restarts ? start_ : leader_;
      if (kChainStarts.at(rank) == ChainStart::kAnyKept) chains[rank] = sketched(any_kept(random_));
      if (kChainStarts.at(rank) == ChainStart::kGoodKept) chains[rank] = sketched(good_kept(random_));
    }
  }

  std::optional<ProvenTree> try_to_prove(const RankedSketch& candidate) const {
    if (candidate.estimate < parameters::kLeastRatio) return std::nullopt;
    BatchTree tree = tree_of(candidate.sketch, space_);
    if (!archive_.wants(tree, candidate.estimate)) return std::nullopt;
    if (!space_.max_bin && !space_.min_bin && !space_.keep_sizes) tree = with_small_sizes(tree);
    std::optional<ProvenTree> found = proven_candidate(std::move(tree), space_.algorithms, budget_);
    if (found) found->tree = with_whole_amounts(found->tree);
    return found;
  }

  void keep(const ProvenTree& found) {
    archive_.add(found);
    if (result_.best && found.ratio <= result_.best->ratio) return;
    result_.best = found;
    if (options_.on_best) options_.on_best(found);
  }

  const HuntOptions& options_;
  const HuntSpace& space_;
  Budget& budget_;
  HuntResult& result_;
  std::mt19937_64 random_;
  Archive archive_;
  RankedSketch start_;
  RankedSketch leader_;
};

}  // namespace

void require_huntable(const BatchTree& start, const HuntSpace& space) {
  const ScaledTree scaled(bounded(start, space), std::nullopt);
  if (scaled.size()) throw InputError("the hunt works in the limit, so the sizes must be written with S");
  if (scaled.items().size() > space.most_sizes) {
    throw InputError(
        fmt::format("it has {} sizes, and the hunt is held to {}", scaled.items().size(), space.most_sizes));
  }
}

HuntResult hunt(const BatchTree& start, const HuntOptions& options, Budget& budget) {
  require_huntable(start, options.space);
  HuntResult result;
  result.stopped = until_stopped([&] { Hunter(options, budget, result).run(start); });
  return result;
}

}  // namespace gridbound
