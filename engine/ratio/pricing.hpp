#pragma once

#include <algorithm>
#include <optional>
#include <type_traits>
#include <vector>

#include "engine/ratio/machine.hpp"

namespace gridbound {

// A weighting argument. For one bin, the slack is
//   ALG − ratio·OPT − alg·(the policy's items) + opt·(OPT's items) − thresholds·(what it adds to pending
//   counters).
// Prices are in units of M.
template <class Number>
struct Prices {
  std::vector<Number> alg;
  std::vector<Number> opt;
  std::vector<Number> thresholds;
  Number ratio;
};

// Bins that can be given again and again within one step.
template <class Number>
struct Lap {
  static constexpr Machine::Index kSkips = ~Machine::Index{0};
  struct Bin {
    Machine::Index move;
    Machine::Index share;  // how many of it a lap has
    Size size;
    Machine::Index load;  // OPT's, or kSkips
  };
  Machine::Index step;
  Machine::Index node;  // within the region
  std::vector<Bin> bins;
  Number slack;
};

// Finds the laps whose slack is positive. Prices cover a step that has none.
template <class Number>
class Pricer {
 public:
  using Index = Machine::Index;
  using Bin = typename Lap<Number>::Bin;

  Pricer(const Machine& machine, const Tuning<Number>& tuning, Prices<Number> prices)
      : machine_(machine),
        tuning_(tuning),
        prices_(std::move(prices)),
        replies_(machine.windows * (machine.kinds() + 1)),
        charges_(machine.moves.size() * machine.phases.size()) {
    for (const Packing& load : machine.loads) {
      Number& worth = worths_.emplace_back(0);
      for (std::size_t kind = 0; kind < load.size(); ++kind) {
        if (load[kind] > 0) worth += prices_.opt[kind] * load[kind];
      }
    }
  }

  const Prices<Number>& prices() const { return prices_; }
  std::size_t bytes() const {
    return (replies_.size() + charges_.size() + worths_.size()) * (std::is_same_v<Number, double> ? 32 : 128);
  }

  static Number cost(const Machine& machine, Size bin) {
    Number part = machine.yardstick.cost(bin);
    return part /= machine.yardstick.cost(machine.instance.max_bin());
  }

  // What the policy's items in this move cost, with the thresholds that are pending in the phase.
  const Number& charge(Index phase, Index move) {
    std::optional<Number>& known = charges_[phase * machine_.moves.size() + move];
    if (known) return *known;
    const Machine::Move& made = machine_.moves[move];
    known = 0;
    for (std::size_t kind = 0; kind < machine_.kinds(); ++kind) {
      if (made.packing[kind] > 0) *known += prices_.alg[kind] * made.packing[kind];
    }
    for (std::size_t at = 0; at < machine_.thresholds.size(); ++at) {
      if (machine_.thresholds[at].phase > phase)
        *known += prices_.thresholds[at] * Machine::gain(made, machine_.thresholds[at].counter);
    }
    return *known;
  }

  // The bin of this move with the most slack, and that slack.
  std::pair<Bin, Number> worst(Machine::Step step, Index move, Index share = 0) {
    const Reply& best = reply(machine_.moves[move], step.level);
    return {{move, share, best.size, best.load}, best.gain - charge(step.phase, move)};
  }

  std::pair<Bin, Number> worst(Machine::Step step, const Machine::Region::Option& option) {
    std::pair<Bin, Number> found = worst(step, option.moves.front(), option.share);
    for (std::size_t at = 1; at < option.moves.size(); ++at) {
      if (auto other = worst(step, option.moves[at], option.share); other.second > found.second)
        found = std::move(other);
    }
    return found;
  }

  // Without `laps`, it stops at the first. Returns whether there is none.
  bool covers(Index id, std::vector<Lap<Number>>* laps = nullptr) {
    const Machine::Step step = machine_.step(id);
    const Machine::Region& region = machine_.phases[step.phase][step.region];
    bool covered = region.arcs.empty() || longest_walk(id, laps).has_value();
    for (const auto& mix : region.mixes) {
      Number slack = 0;
      for (const auto& option : mix) slack += worst(step, option).second * tuning_.shares[option.share];
      if (slack <= kTolerance) continue;
      if (laps == nullptr) return false;
      covered = false;
      Lap<Number>& lap = laps->emplace_back(Lap<Number>{id, 0, {}, slack});
      for (const auto& option : mix) lap.bins.push_back(worst(step, option).first);
    }
    return covered;
  }

  // The most slack that any walk along the step's arcs gathers; nothing if a cycle has some. Bellman and
  // Ford.
  std::optional<Number> longest_walk(Index id, std::vector<Lap<Number>>* laps = nullptr) {
    const Machine::Step step = machine_.step(id);
    const Machine::Region& region = machine_.phases[step.phase][step.region];
    std::vector<std::pair<Bin, Number>> arcs;
    for (const auto& arc : region.arcs) arcs.push_back(worst(step, arc.move));
    std::vector<Number> potentials(region.nodes.size() + 1, Number(0));
    std::vector<int> came_by(region.nodes.size(), -1);
    for (bool raised = true; std::exchange(raised, false);) {
      if (region.nodes.size() > 32) Budget::check_watched();
      for (int at = 0; at < std::ssize(arcs); ++at) {
        const auto [from, to, move] = region.arcs[at];
        Number reached = potentials[from] + arcs[at].second;
        if (reached <= potentials[to] + kTolerance) continue;
        potentials[to] = std::move(reached);
        came_by[to] = at;
        raised = true;
      }
      const std::optional<Index> start = node_on_cycle(region, came_by);
      if (!start) continue;
      Lap<Number> lap{id, *start, {}, 0};
      for (Index node = *start; lap.bins.empty() || node != *start; node = region.arcs[came_by[node]].from) {
        lap.bins.insert(lap.bins.begin(), arcs[came_by[node]].first);
        lap.slack += arcs[came_by[node]].second;
      }
      if (laps != nullptr) laps->push_back(std::move(lap));
      return std::nullopt;
    }
    return std::ranges::max(potentials);
  }

 private:
  static constexpr std::conditional_t<std::is_same_v<Number, double>, double, int> kTolerance =
      std::is_same_v<Number, double> ? 4e-9 : 0;

  // OPT's best answer to a move's bins, with the size that suits the adversary.
  struct Reply {
    Size size;
    Index load;
    Number gain;
  };

  // The ratio is at least 1, so a bin that OPT pays for is best small, and one that it skips is best large.
  const Reply& reply(const Machine::Move& move, Index level) {
    std::optional<Reply>& best = replies_[move.window * (machine_.kinds() + 1) + level];
    if (best) return *best;
    const Instance& instance = machine_.instance;
    const int pays = item_count(move.packing) > 0 ? 1 : 0;
    const Size largest =
        level == machine_.kinds() ? move.bins.hi : std::min(move.bins.hi, instance.sizes()[level] - 1);
    if (largest >= move.bins.lo) best = {largest, Lap<Number>::kSkips, cost(machine_, largest) * pays};
    const Number rate = (pays - prices_.ratio) / machine_.yardstick.cost(instance.max_bin());
    for (Index at = 0; at < machine_.loads.size() && machine_.load_volumes[at] <= move.bins.hi; ++at) {
      if (machine_.load_levels[at] < level) continue;
      const Size size = std::max(move.bins.lo, machine_.load_volumes[at]);
      if (Number gain = worths_[at] + rate * machine_.yardstick.cost(size); !best || gain > best->gain)
        best = {size, at, std::move(gain)};
    }
    return *best;
  }

  static std::optional<Index> node_on_cycle(const Machine::Region& region, const std::vector<int>& came_by) {
    std::vector<Index> seen_from(came_by.size(), 0);
    for (Index start = 0; start < came_by.size(); ++start) {
      Index node = start;
      for (; seen_from[node] == 0 && came_by[node] >= 0; node = region.arcs[came_by[node]].from)
        seen_from[node] = start + 1;
      if (seen_from[node] == start + 1) return node;
    }
    return std::nullopt;
  }

  const Machine& machine_;
  const Tuning<Number>& tuning_;
  Prices<Number> prices_;
  std::vector<Number> worths_;                  // by load
  std::vector<std::optional<Reply>> replies_;   // by window and level
  std::vector<std::optional<Number>> charges_;  // by phase and move
};

}  // namespace gridbound
