#pragma once

#include <algorithm>
#include <optional>
#include <type_traits>
#include <vector>

#include "engine/ratio/machine.hpp"

namespace gridbound {

// A weighting argument. For one bin, the slack is
//   ALG − ratio·OPT − alg·(the policy's items) + opt·(OPT's items) − thresholds·(what it adds to priced
//   gauges).
// In a slide, a bin above a cut also pays that cut's kink on what it adds to the slider. Prices are in units
// of M.
template <class Number>
struct Prices {
  std::vector<Number> alg;
  std::vector<Number> opt;
  std::vector<Number> thresholds;  // by gauge
  Number ratio;
  std::vector<Number> kinks = {};  // by cut; none is negative
  bool weighs_alg = true;          // else ALG is left out of the slack, and the ratio is 0

  auto owned() const { return std::tie(alg, opt, thresholds, ratio, kinks); }
  friend bool operator==(const Prices& a, const Prices& b) = default;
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
        charges_(machine.moves.size()) {
    for (const Packing& load : machine.loads.packings) {
      Number& worth = worths_.emplace_back(0);
      for (std::size_t kind = 0; kind < load.size(); ++kind) {
        if (load[kind] > 0) worth += prices_.opt[kind] * load[kind];
      }
    }
  }

  const Prices<Number>& prices() const { return prices_; }
  // Once all its tables are filled in, with numbers as long as the ratio.
  std::size_t bytes() const {
    return heap_bytes(prices_, worths_) +
           replies_.size() * (sizeof(std::optional<Reply>) + heap_bytes(prices_.ratio)) +
           charges_.size() * (sizeof(std::optional<Number>) + heap_bytes(prices_.ratio));
  }

  static Number cost(const Machine& machine, Size bin) {
    Number part = machine.yardstick.cost(bin);
    return part /= machine.yardstick.cost(machine.instance.max_bin());
  }

  // The price of a gauge in a region, where its slider is in this zone.
  Number gauge_price(const Machine::Region& region, Index gauge, Index zone) const {
    Number price = has_gauge(region.priced, gauge) ? prices_.thresholds[gauge] : Number(0);
    for (Index cut = 0; region.kind == Machine::Region::Kind::kSlide && gauge == region.slider && cut < zone;
         ++cut)
      price += prices_.kinks[machine_.first_cut[gauge] + cut];
    return price;
  }

  // What the policy's items in this move cost, with what it adds to the gauges.
  Number charge(const Machine::Region& region, Index move) {
    const Machine::Move& made = machine_.moves[move];
    std::optional<Number>& items = charges_[move];
    if (!items) {
      items = 0;
      for (std::size_t kind = 0; kind < machine_.kinds(); ++kind) {
        if (made.packing[kind] > 0) *items += prices_.alg[kind] * made.packing[kind];
      }
    }
    Number sum = *items;
    for (const Machine::Gain& gain : made.gains)
      sum += gauge_price(region, gain.gauge, made.zone) * gain.as<Number>();
    return sum;
  }

  // The most that a bin of this move adds to ALG − ratio·OPT + opt·(OPT's items).
  const Number& exposure(Index move, Index level) { return reply(machine_.moves[move], level).gain; }

  // The bin of this move with the most slack, and that slack.
  std::pair<Bin, Number> worst(Machine::Step step, Index move, Index share = 0) {
    const Reply& best = reply(machine_.moves[move], step.level);
    return {{move, share, best.size, best.load}, best.gain - charge(machine_.regions[step.region], move)};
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
  bool covers(Index id, std::vector<Lap<Number>>* laps = nullptr,
              const Budget& budget = Budget::of_thread()) {
    const Machine::Step step = machine_.step(id);
    const Machine::Region& region = machine_.regions[step.region];
    bool covered = region.arcs.empty() || covers_cycles(id, laps, budget);
    for (const auto& mix : region.mixes) {
      if (std::ranges::any_of(mix, [](const auto& option) { return option.moves.empty(); })) continue;
      Number slack = 0;
      for (const auto& option : mix) slack += worst(step, option).second * tuning_.shares[option.share];
      if (slack <= kTolerance) continue;
      if (laps == nullptr) return false;
      covered = false;
      Lap<Number>& lap = laps->emplace_back(Lap<Number>{id, {}, slack});
      for (const auto& option : mix) lap.bins.push_back(worst(step, option).first);
    }
    return covered;
  }

 private:
  // Whether no cycle of the step's arcs has slack. Bellman and Ford.
  bool covers_cycles(Index id, std::vector<Lap<Number>>* laps, const Budget& budget) {
    const Machine::Step step = machine_.step(id);
    const Machine::Region& region = machine_.regions[step.region];
    std::vector<std::pair<Bin, Number>> arcs;
    for (const auto& arc : region.arcs) arcs.push_back(worst(step, arc.move));
    std::vector<Number> potentials(region.places, Number(0));
    std::vector<int> came_by(region.places, -1);
    for (bool raised = true; std::exchange(raised, false);) {
      if (region.places > 32) budget.check();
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
      Lap<Number> lap{id, {}, 0};
      for (Index node = *start; lap.bins.empty() || node != *start; node = region.arcs[came_by[node]].from) {
        lap.bins.insert(lap.bins.begin(), arcs[came_by[node]].first);
        lap.slack += arcs[came_by[node]].second;
      }
      if (laps != nullptr) laps->push_back(std::move(lap));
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
    const int pays = prices_.weighs_alg && item_count(move.packing) > 0 ? 1 : 0;
    const Size largest =
        level == machine_.kinds() ? move.bins.hi : std::min(move.bins.hi, instance.sizes()[level] - 1);
    if (largest >= move.bins.lo) best = {largest, Lap<Number>::kSkips, cost(machine_, largest) * pays};
    const Number rate = (pays - prices_.ratio) / machine_.yardstick.cost(instance.max_bin());
    for (Index at = 0; at < worths_.size() && machine_.loads.volumes[at] <= move.bins.hi; ++at) {
      if (machine_.loads.levels[at] < level) continue;
      const Size size = std::max(move.bins.lo, machine_.loads.volumes[at]);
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
  std::vector<std::optional<Number>> charges_;  // by move
};

}  // namespace gridbound
