#include "engine/ratio/machine.hpp"

#include <fmt/format.h>
#include <boost/dynamic_bitset.hpp>

#include <algorithm>
#include <bit>
#include <map>
#include <numeric>

#include "engine/model/packings.hpp"

namespace gridbound {
namespace {

class MachineBuilder {
 public:
  using Index = Machine::Index;

  MachineBuilder(const Instance& instance, Yardstick yardstick, bool any_proportion, Budget& budget)
      : machine_{instance, yardstick, any_proportion}, budget_(budget), memory_(budget) {
    constexpr std::size_t kMaxLoads = 20'000;
    if (instance.kinds() > PhasedStrategy::kMaxSizes)
      throw InputError(fmt::format("there are more than {} sizes", PhasedStrategy::kMaxSizes));
    machine_.loads = fitting_packings(instance.sizes(), instance.max_bin(), kMaxLoads);
    if (machine_.loads.size() > kMaxLoads)
      throw InputError(
          fmt::format("a bin has more than {} packings; use fewer sizes or a smaller M", kMaxLoads));
    std::ranges::stable_sort(machine_.loads, {}, [&](const Packing& load) { return instance.volume(load); });
    for (const Packing& load : machine_.loads) {
      machine_.load_volumes.push_back(instance.volume(load));
      machine_.load_levels.push_back(std::countr_zero(sizes_in(load)));
    }
    machine_.tuning.shares = {1};
  }

  Machine from(Automaton automaton) {
    const std::vector<Index> region_of = components(automaton);
    const Index count = std::ranges::max(region_of) + 1;
    auto& regions = machine_.phases.emplace_back(count + 1);
    machine_.after.resize(count + 1);
    std::vector<Index> place;
    for (NodeId id = 0; id < automaton.nodes.size(); ++id) {
      place.push_back(static_cast<Index>(regions[region_of[id]].nodes.size()));
      regions[region_of[id]].nodes.push_back(id);
    }
    for (NodeId id = 0; id < automaton.nodes.size(); ++id) {
      Machine::Region& region = regions[region_of[id]];
      for (const Automaton::Answer& answer : automaton.nodes[id].answers) {
        for (const NodeId target : answer.targets) {
          if (region_of[target] != region_of[id]) {
            machine_.after[region_of[id]].push_back(region_of[target]);
          } else if (region.nodes.size() > 1) {
            region.arcs.push_back({place[id], place[target], move_id(answer.bins, answer.packing, false)});
          } else {
            region.mixes.push_back({{0, {move_id(answer.bins, answer.packing, false)}}});
          }
        }
      }
    }
    // An empty region comes before the starts.
    machine_.first_region = count;
    for (const NodeId start : automaton.starts) machine_.after[count].push_back(region_of[start]);
    drop_shortcuts();
    machine_.automaton = std::move(automaton);
    return std::move(machine_);
  }

  Machine from(PhasedStrategy strategy) {
    const Instance& instance = machine_.instance;
    const Configuration caps = caps_of(instance);
    machine_.first_region = sizes_in(machine_.any_proportion ? caps : instance.counts());
    machine_.after.resize(machine_.first_region + 1);
    for (SizeSet left = 0; left <= machine_.first_region; ++left) {
      for (SizeSet size = 1; size <= left; size *= 2) {
        if ((left & size) != 0) machine_.after[left].push_back(left - size);
      }
    }
    const std::vector<BinRange> ranges = bin_classes(with_plenty(instance), strategy.cuts());
    for (std::size_t phase = 0; phase < strategy.phases.size(); ++phase) {
      add_numbers(strategy, phase);
      machine_.phases.emplace_back();
      for (SizeSet left = 0; left <= machine_.first_region; ++left) {
        Configuration plenty = caps;
        for (std::size_t kind = 0; kind < caps.size(); ++kind)
          plenty[kind] *= static_cast<Count>(left >> kind & 1U);
        machine_.phases.back().push_back(region_for(strategy, phase, plenty, ranges));
      }
    }
    machine_.strategy = std::move(strategy);
    return std::move(machine_);
  }

 private:
  Index move_id(BinRange bins, const Packing& packing, bool counted) {
    const auto [at, fresh] = move_ids_.try_emplace({bins.lo, bins.hi, packing, counted}, move_ids_.size());
    memory_.grow(fresh ? 400 : 100);
    if (!fresh) return at->second;
    const Index window =
        window_ids_.try_emplace({bins.lo, bins.hi, item_count(packing) > 0}, window_ids_.size())
            .first->second;
    machine_.windows = window_ids_.size();
    machine_.moves.push_back({bins, packing, counted, window});
    return at->second;
  }

  // Tarjan's algorithm, with an explicit stack. A component gets its number after all that it leads to.
  static std::vector<Index> components(const Automaton& automaton) {
    constexpr Index kOpen = ~Index{0};
    std::vector<Index> component(automaton.nodes.size(), kOpen);
    std::vector<Index> low(component.size(), 0);
    std::vector<NodeId> pending;
    struct Visit {
      NodeId node;
      Index number;
      std::vector<NodeId> targets;
    };
    std::vector<Visit> path{{0, 0, automaton.starts}};
    for (Index visits = 0, found = 0; path.size() > 1 || !path.back().targets.empty();) {
      Visit& top = path.back();
      if (top.targets.empty()) {
        for (const bool root = low[top.node] == top.number; root && component[top.node] == kOpen;
             pending.pop_back())
          component[pending.back()] = found;
        found += low[top.node] == top.number ? 1 : 0;
        path.pop_back();
      } else if (const NodeId next = top.targets.back(); low[next] == 0) {
        pending.push_back(next);
        path.push_back({next, low[next] = ++visits, {}});
        for (const Automaton::Answer& answer : automaton.nodes[next].answers)
          std::ranges::copy(answer.targets, std::back_inserter(path.back().targets));
      } else {
        if (component[next] == kOpen) low[top.node] = std::min(low[top.node], low[next]);
        top.targets.pop_back();
      }
    }
    return component;
  }

  // A chain that passes a region covers the one that leaps over it.
  void drop_shortcuts() {
    const std::size_t count = machine_.after.size();
    memory_.grow(count * count / 8);
    std::vector<boost::dynamic_bitset<>> below(count, boost::dynamic_bitset<>(count));
    for (Index region = 0; region < count; ++region) {
      budget_.check();
      std::ranges::sort(machine_.after[region], std::greater());
      std::vector<Index> direct;
      for (const Index next : machine_.after[region]) {
        if (below[region][next]) continue;
        direct.push_back(next);
        (below[region] |= below[next]).set(next);
      }
      machine_.after[region] = std::move(direct);
    }
  }

  void add_numbers(const PhasedStrategy& strategy, std::size_t phase) {
    Tuning<Rational>& tuning = machine_.tuning;
    for (const auto& [counter, amount] : strategy.phases[phase].from) {
      machine_.thresholds.push_back({phase, counter});
      tuning.thresholds.emplace_back(rational(amount) / rational(strategy.items_per_scale));
      const Configuration& counts = machine_.instance.counts();
      if (!machine_.any_proportion && counter < counts.size() &&
          tuning.thresholds.back() * item_count(counts) == counts[counter]) {
        throw InputError(
            "a phase starts just as a size runs out; write that with rules that are without the size");
      }
    }
    machine_.first_shares.emplace_back();
    for (const PhasedStrategy::Rule& rule : strategy.phases[phase].rules) {
      machine_.first_shares.back().push_back(
          static_cast<Index>(rule.options.size() > 1 ? tuning.shares.size() : 0));
      std::int64_t total = 0;
      for (const PhasedStrategy::Option& option : rule.options) total += option.share;
      for (std::size_t at = 0; rule.options.size() > 1 && at < rule.options.size(); ++at)
        tuning.shares.push_back(rational(rule.options[at].share, total));
    }
  }

  Machine::Region region_for(const PhasedStrategy& strategy, std::size_t phase, const Configuration& plenty,
                             const std::vector<BinRange>& ranges) {
    Machine::Region region;
    std::map<std::size_t, std::size_t> mix_of;  // by rule
    for (const BinRange& bins : ranges) {
      budget_.check();
      const auto rule = strategy.rule_for(phase, sizes_in(plenty), bins.lo);
      const std::vector<PhasedStrategy::Option> greedy{{1, Packing(plenty.size())}};
      const auto& options = rule ? strategy.phases[phase].rules[*rule].options : greedy;
      const std::size_t mix = options.size() > 1
                                  ? mix_of.try_emplace(*rule, region.mixes.size()).first->second
                                  : region.mixes.size();
      if (mix == region.mixes.size()) region.mixes.emplace_back(options.size());
      for (Index at = 0; at < options.size(); ++at) {
        region.mixes[mix][at].share = options.size() > 1 ? machine_.first_shares[phase][*rule] + at : 0;
        region.mixes[mix][at].moves.push_back(move_id(
            bins, topped_up(machine_.instance, plenty, bins.lo, options[at].packing), options[at].counted));
        region.counts = region.counts || options[at].counted;
      }
    }
    return region;
  }

  Machine machine_;
  Budget& budget_;
  Reservation memory_;
  std::map<std::tuple<Size, Size, Packing, bool>, Index> move_ids_;
  std::map<std::tuple<Size, Size, bool>, Index> window_ids_;
};

}  // namespace

Machine::Step Machine::step(Index id) const {
  const auto levels = static_cast<Index>(kinds() + 1);
  const auto regions = static_cast<Index>(after.size());
  return {id / levels / regions, id / levels % regions, id % levels};
}

std::vector<Configuration> Machine::supplies() const {
  if (!any_proportion) return {instance.counts()};
  std::vector<Configuration> units(kinds(), Configuration(kinds()));
  for (std::size_t kind = 0; kind < kinds(); ++kind) units[kind][kind] = 1;
  return units;
}

Machine machine_of(const Instance& instance, Yardstick yardstick, bool any_proportion, Automaton automaton,
                   Budget& budget) {
  return MachineBuilder(instance, yardstick, any_proportion, budget).from(std::move(automaton));
}

Machine machine_of(const Instance& instance, Yardstick yardstick, bool any_proportion,
                   PhasedStrategy strategy, Budget& budget) {
  return MachineBuilder(instance, yardstick, any_proportion, budget).from(std::move(strategy));
}

}  // namespace gridbound
