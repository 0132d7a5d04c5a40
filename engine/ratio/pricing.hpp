#pragma once

#include <algorithm>
#include <optional>
#include <tuple>
#include <type_traits>
#include <vector>

#include "engine/ratio/machine.hpp"

namespace gridbound {

// A weighting argument. For one bin, the slack is
//   ALG − ratio·OPT − alg·(the policy's items) + opt·(OPT's items) − thresholds·(what it adds to weighted
//   gauges).
// In a slide, a bin above a cut also pays that cut's kink on what it adds to the slider. Weights are in units
// of M.
template <class Number>
struct Weights {
  std::vector<Number> alg;
  std::vector<Number> opt;
  std::vector<Number> thresholds;  // by gauge
  Number ratio;
  std::vector<Number> kinks = {};  // by cut; none is negative
  bool weighs_alg = true;          // else ALG is left out of the slack, and the ratio is 0

  // The weight of a gauge in a component, where its slider is in this zone.
  Number of_gauge(const Machine& machine, const Machine::Component& component, Machine::Index gauge,
                  Machine::Index zone) const {
    Number weight = has_gauge(component.weighted, gauge) ? thresholds[gauge] : Number(0);
    for (Machine::Index cut = 0;
         component.kind == Machine::Component::Kind::kSlide && gauge == component.slider && cut < zone; ++cut)
      weight += kinks[machine.first_cut[gauge] + cut];
    return weight;
  }

  auto owned() const { return std::tie(alg, opt, thresholds, ratio, kinks); }
  friend bool operator==(const Weights& a, const Weights& b) = default;
};

// Bins that can be given again and again within one step.
template <class Number>
struct Cycle {
  static constexpr Machine::Index kSkips = ~Machine::Index{0};
  struct Bin {
    Machine::Index move;
    Machine::Index share;  // how many of it a cycle has
    Size size;
    Machine::Index load;  // OPT's, or kSkips
  };
  Machine::Index step;
  std::vector<Bin> bins;
  Number slack;
};

// Their names in release 1.1.0.
template <class Number>
using Prices = Weights<Number>;
template <class Number>
using Lap = Cycle<Number>;

// Finds the cycles whose slack is positive. Weights cover a step that has none.
template <class Number>
class Pricer {
 public:
  using Index = Machine::Index;
  using Bin = typename Cycle<Number>::Bin;

  Pricer(const Machine& machine, const Tuning<Number>& tuning, Weights<Number> weights)
      : machine_(machine),
        tuning_(tuning),
        weights_(std::move(weights)),
        replies_(machine.windows * (machine.kinds() + 1)),
        charges_(machine.moves.size()) {
    for (const Packing& load : machine.loads.packings) {
      Number& worth = worths_.emplace_back(0);
      for (std::size_t kind = 0; kind < load.size(); ++kind) {
        if (load[kind] > 0) worth += weights_.opt[kind] * load[kind];
      }
    }
  }

  const Weights<Number>& prices() const { return weights_; }
  // Once all its tables are filled in, with numbers as long as the ratio.
  std::size_t bytes() const {
    return heap_bytes(weights_, worths_) +
           replies_.size() * (sizeof(std::optional<Reply>) + heap_bytes(weights_.ratio)) +
           charges_.size() * (sizeof(std::optional<Number>) + heap_bytes(weights_.ratio));
  }

  static Number cost(const Machine& machine, Size bin) {
    Number part = machine.yardstick.cost(bin);
    return part /= machine.yardstick.cost(machine.instance.max_bin());
  }

  Number gauge_weight(const Machine::Component& component, Index gauge, Index zone) const {
    return weights_.of_gauge(machine_, component, gauge, zone);
  }

  // What the policy's items in this move cost, with what it adds to the gauges.
  Number charge(const Machine::Component& component, Index move) {
    const Machine::Move& made = machine_.moves[move];
    std::optional<Number>& items = charges_[move];
    if (!items) {
      items = 0;
      for (std::size_t kind = 0; kind < machine_.kinds(); ++kind) {
        if (made.packing[kind] > 0) *items += weights_.alg[kind] * made.packing[kind];
      }
    }
    Number sum = *items;
    for (const Machine::Gain& gain : made.gains)
      sum += gauge_weight(component, gain.gauge, made.zone) * gain.as<Number>();
    return sum;
  }

  // The most that a bin of this move adds to ALG − ratio·OPT + opt·(OPT's items).
  const Number& exposure(Index move, Index level) { return reply(machine_.moves[move], level).gain; }

  // The bin of this move with the most slack, and that slack.
  std::pair<Bin, Number> worst(Machine::Step step, Index move, Index share = 0) {
    const Reply& best = reply(machine_.moves[move], step.level);
    return {{move, share, best.size, best.load}, best.gain - charge(machine_.components[step.region], move)};
  }

  std::pair<Bin, Number> worst(Machine::Step step, const Machine::Component::Option& option) {
    std::pair<Bin, Number> found = worst(step, option.moves.front(), option.share);
    for (std::size_t at = 1; at < option.moves.size(); ++at) {
      if (auto other = worst(step, option.moves[at], option.share); other.second > found.second)
        found = std::move(other);
    }
    return found;
  }

  // Without `cycles`, it stops at the first. Returns whether there is none.
  bool covers(Index id, std::vector<Cycle<Number>>* cycles = nullptr,
              const Budget& budget = Budget::of_thread()) {
    const Machine::Step step = machine_.step(id);
    const Machine::Component& component = machine_.components[step.region];
    bool covered = component.arcs.empty() || covers_cycles(id, cycles, budget);
    for (const auto& mix : component.mixes) {
      if (std::ranges::any_of(mix, [](const auto& option) { return option.moves.empty(); })) continue;
      Number slack = 0;
      for (const auto& option : mix) slack += worst(step, option).second * tuning_.shares[option.share];
      if (slack <= kTolerance) continue;
      if (cycles == nullptr) return false;
      covered = false;
      Cycle<Number>& cycle = cycles->emplace_back(Cycle<Number>{id, {}, slack});
      for (const auto& option : mix) cycle.bins.push_back(worst(step, option).first);
    }
    return covered;
  }

 private:
  // Whether no cycle of the step's arcs has slack. Bellman and Ford.
  bool covers_cycles(Index id, std::vector<Cycle<Number>>* cycles, const Budget& budget) {
    const Machine::Step step = machine_.step(id);
    const Machine::Component& component = machine_.components[step.region];
    std::vector<std::pair<Bin, Number>> arcs;
    for (const auto& arc : component.arcs) arcs.push_back(worst(step, arc.move));
    std::vector<Number> potentials(component.places, Number(0));
    std::vector<int> came_by(component.places, -1);
    for (bool raised = true; std::exchange(raised, false);) {
      if (component.places > 32) budget.check();
      for (int at = 0; at < std::ssize(arcs); ++at) {
        const auto [from, to, move] = component.arcs[at];
        Number reached = potentials[from] + arcs[at].second;
        if (reached <= potentials[to] + kTolerance) continue;
        potentials[to] = std::move(reached);
        came_by[to] = at;
        raised = true;
      }
      const std::optional<Index> start = node_on_cycle(component, came_by);
      if (!start) continue;
      Cycle<Number> cycle{id, {}, 0};
      for (Index node = *start; cycle.bins.empty() || node != *start;
           node = component.arcs[came_by[node]].from) {
        cycle.bins.insert(cycle.bins.begin(), arcs[came_by[node]].first);
        cycle.slack += arcs[came_by[node]].second;
      }
      if (cycles != nullptr) cycles->push_back(std::move(cycle));
      return false;
    }
    return true;
  }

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
    const int pays = weights_.weighs_alg && item_count(move.packing) > 0 ? 1 : 0;
    const Size largest =
        level == machine_.kinds() ? move.bins.hi : std::min(move.bins.hi, instance.sizes()[level] - 1);
    if (largest >= move.bins.lo) best = {largest, Cycle<Number>::kSkips, cost(machine_, largest) * pays};
    const Number rate = (pays - weights_.ratio) / machine_.yardstick.cost(instance.max_bin());
    for (Index at = 0; at < worths_.size() && machine_.loads.volumes[at] <= move.bins.hi; ++at) {
      if (machine_.loads.levels[at] < level) continue;
      const Size size = std::max(move.bins.lo, machine_.loads.volumes[at]);
      if (Number gain = worths_[at] + rate * machine_.yardstick.cost(size); !best || gain > best->gain)
        best = {size, at, std::move(gain)};
    }
    return *best;
  }

  static std::optional<Index> node_on_cycle(const Machine::Component& component,
                                            const std::vector<int>& came_by) {
    std::vector<Index> seen_from(came_by.size(), 0);
    for (Index start = 0; start < came_by.size(); ++start) {
      Index node = start;
      for (; seen_from[node] == 0 && came_by[node] >= 0; node = component.arcs[came_by[node]].from)
        seen_from[node] = start + 1;
      if (seen_from[node] == start + 1) return node;
    }
    return std::nullopt;
  }

  const Machine& machine_;
  const Tuning<Number>& tuning_;
  Weights<Number> weights_;
  std::vector<Number> worths_;                  // by load
  std::vector<std::optional<Reply>> replies_;   // by window and level
  std::vector<std::optional<Number>> charges_;  // by move
};

}  // namespace gridbound
