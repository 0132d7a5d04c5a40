#include "engine/search/worst_plain.hpp"

#include <fmt/core.h>

#include <boost/container_hash/hash.hpp>
#include <memory_resource>
#include <optional>
#include <unordered_map>

#include "engine/model/lattice.hpp"
#include "engine/model/packings.hpp"
#include "engine/policies/player.hpp"

namespace gridbound {
namespace {

struct State {
  ConfigId alg;
  ConfigId opt;
  Memory memory;
  friend bool operator==(const State& a, const State& b) = default;
};

struct StateHash {
  std::size_t operator()(const State& state) const {
    std::size_t hash = std::size_t{state.alg} * 0x9E3779B97F4A7C15U + state.opt;
    boost::hash_range(hash, state.memory.begin(), state.memory.end());
    return hash;
  }
};

struct Best {
  Wide weight;
  Size bin;
  ConfigId opt_after;
};

class PlainSearch {
 public:
  PlainSearch(const Instance& instance, const Policy& policy, Ratio trial, Budget& budget)
      : instance_(instance), lattice_(instance), trial_(trial), budget_(budget), memory_(budget) {
    for (const BinRange& range : uniform_ranges(instance, policy)) {
      bins_.push_back(range.lo);
      if (range.hi > range.lo) bins_.push_back(range.hi);
    }
  }

  Heaviest run(Player player) {
    Configuration opt = instance_.counts();
    Heaviest result{best(player, opt).weight, {}};
    while (!player.finished() || item_count(opt) > 0) {
      const Best step = best(player, opt);
      result.bins.add(1, step.bin);
      player.offer(step.bin);
      opt = lattice_.items(step.opt_after);
    }
    return result;
  }

  std::uint64_t states() const { return memo_.size(); }

 private:
  Best best(const Player& player, const Configuration& opt) {
    if (player.finished() && item_count(opt) == 0) return {0, 0, 0};
    State state{lattice_.id(player.left()), lattice_.id(opt), player.memory()};
    if (const auto known = memo_.find(state); known != memo_.end()) return known->second;
    budget_.check();

    std::optional<Best> found;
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
        if (!found || weight > found->weight) found = Best{weight, bin, lattice_.id(after)};
      });
    }
    memory_.grow(sizeof(State) + sizeof(Best) + 8 * state.memory.size() + 32);
    return memo_[std::move(state)] = found.value();
  }

  const Instance& instance_;
  Lattice lattice_;
  Ratio trial_;
  Budget& budget_;
  Reservation memory_;
  std::vector<Size> bins_;
  std::pmr::monotonic_buffer_resource pool_;
  std::pmr::unordered_map<State, Best, StateHash> memo_{&pool_};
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
