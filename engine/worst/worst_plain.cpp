#include "engine/worst/worst_plain.hpp"

#include <fmt/core.h>

#include <boost/container_hash/hash.hpp>
#include <memory_resource>
#include <optional>
#include <unordered_map>

#include "engine/model/buffer.hpp"
#include "engine/model/counted.hpp"
#include "engine/model/lattice.hpp"
#include "engine/model/packings.hpp"
#include "engine/policies/player.hpp"

namespace gridbound {
namespace {

struct PlainState {
  ConfigId alg;
  ConfigId opt;
  std::size_t memory;
  friend bool operator==(const PlainState& a, const PlainState& b) = default;
};

struct PlainStateHash {
  std::size_t operator()(const PlainState& state) const {
    std::size_t hash = std::size_t{state.alg} * 0x9E3779B97F4A7C15U + state.opt;
    boost::hash_combine(hash, state.memory);
    return hash;
  }
};

struct HeaviestStep {
  Wide weight;
  Size bin;
  ConfigId opt_after;
};

class PlainSearch {
 public:
  PlainSearch(const Instance& instance, const Policy& policy, Ratio trial, Budget& budget)
      : instance_(instance),
        lattice_(instance),
        trial_(trial),
        budget_(budget),
        memory_(budget),
        pool_(budget),
        memories_(budget) {
    for (const BinRange& range : uniform_ranges(instance, policy)) {
      bins_.push_back(range.lo);
      if (range.hi > range.lo) bins_.push_back(range.hi);
    }
  }

  Heaviest run(Player player) {
    Configuration opt = instance_.counts();
    Heaviest result{best(player, opt).weight, {}};
    while (!player.finished() || item_count(opt) > 0) {
      const HeaviestStep step = best(player, opt);
      result.bins.add(1, step.bin);
      player.offer(step.bin);
      opt = lattice_.items(step.opt_after);
    }
    return result;
  }

  std::uint64_t states() const { return memo_.size(); }

 private:
  HeaviestStep best(const Player& player, const Configuration& opt) {
    if (player.finished() && item_count(opt) == 0) return {0, 0, 0};
    const auto [memory, fresh] = memories_.try_emplace(player.memory(), memories_.size());
    if (fresh) memory_.grow(heap_bytes(memory->first));
    const PlainState state{lattice_.id(player.left()), lattice_.id(opt), memory->second};
    if (const auto known = memo_.find(state); known != memo_.end()) return known->second;
    budget_.check();

    std::optional<HeaviestStep> found;
    for (const Size bin : bins_) {
      Player next = player;
      next.offer(bin);
      const Cost alg_pays = next.cost() - player.cost();
      const Cost opt_pays = instance_.fits(opt, bin) ? bin : 0;
      if (alg_pays == 0 && opt_pays == 0 && next.memory() == player.memory()) continue;
      const Wide gain = Wide{trial_.denominator()} * alg_pays - Wide{trial_.numerator()} * opt_pays;
      for_each_packing(instance_, opt, bin, Choices::kThrifty, [&](const Packing& packing) {
        const Configuration after = without(opt, packing);
        const Wide weight = gain + best(next, after).weight;
        if (!found || weight > found->weight) found = HeaviestStep{weight, bin, lattice_.id(after)};
      });
    }
    return memo_[state] = found.value();
  }

  const Instance& instance_;
  Lattice lattice_;
  Ratio trial_;
  Budget& budget_;
  Reservation memory_;
  std::vector<Size> bins_;
  Arena pool_;
  // The pool frees it all at once. Destroying millions of entries one by one would delay a stop by seconds.
  using Memo = std::pmr::unordered_map<PlainState, HeaviestStep, PlainStateHash>;
  Memo& memo_ = *std::pmr::polymorphic_allocator<>(&pool_).new_object<Memo>();
  // States name a memory by its number here, so that they own nothing outside the pool.
  CountedMap<Memory, std::size_t> memories_;
};

}  // namespace

void require_plain_size(const Instance& instance) {
  if (item_count(instance.counts()) <= kMaxPlainItems) return;
  throw InputError(fmt::format("the plain method takes at most {} items", kMaxPlainItems));
}

Heaviest plain_heaviest(const Instance& instance, const Policy& policy, Ratio trial, Budget& budget,
                        std::uint64_t& states) {
  require_plain_size(instance);
  budget.begin_stage("recursing at " + trial.text());
  PlainSearch search(instance, policy, trial, budget);
  Heaviest result = search.run(Player(instance, policy));
  states = search.states();
  return result;
}

}  // namespace gridbound
