#include "engine/ratio/legs.hpp"

#include <algorithm>

namespace gridbound {
namespace {

Rational leg_gain(const Machine& machine, const Leg& leg, Machine::Index gauge) {
  Rational sum;
  for (const auto& [bin, amount] : leg.bins) {
    for (const Machine::Gain& gain : machine.moves[bin.move].gains)
      sum += gain.gauge == gauge ? gain.exact * amount : Rational(0);
  }
  return sum;
}

// Takes this part off the leg.
Leg split_off(Leg& leg, const Rational& part) {
  Leg taken = leg;
  for (auto& [bin, amount] : taken.bins) amount *= part;
  for (auto& [bin, amount] : leg.bins) amount *= 1 - part;
  return taken;
}

// Takes parts of the legs that cancel on the gauge, in pairs that `may_pair`, with the one that lowers it
// first.
template <class MayPair>
std::vector<std::pair<Leg, Leg>> cancelling(const Machine& machine, std::vector<Leg>& legs,
                                            Machine::Index gauge, MayPair may_pair) {
  std::vector<std::pair<Leg, Leg>> pairs;
  for (Leg& down : legs) {
    for (Leg& up : legs) {
      const Rational fall = -leg_gain(machine, down, gauge);
      const Rational rise = leg_gain(machine, up, gauge);
      if (fall <= 0 || rise <= 0 || !may_pair(down, up)) continue;
      const Rational both = std::min(fall, rise);
      pairs.emplace_back(split_off(down, both / fall), split_off(up, both / rise));
    }
  }
  std::erase_if(legs, [](const Leg& leg) { return leg.length() == 0; });
  return pairs;
}

std::vector<Leg> legs_in_step(const Machine& machine, const Machine::Component& component,
                              std::vector<Leg> legs) {
  std::vector<Leg> ordered;
  const bool slides = component.kind == Machine::Component::Kind::kSlide;
  const auto zone_of = [&](const Leg& leg) { return machine.moves[leg.bins.front().first.move].zone; };
  // Beyond the outer cuts, a slide can go away and come back.
  const auto is_excursion = [&](const Leg& down, const Leg& up) {
    const auto in_zone = [&](const auto& entry) {
      return machine.moves[entry.first.move].zone == zone_of(down);
    };
    return (zone_of(down) == 0 || zone_of(down) == machine.gauges()[component.slider].cuts.size()) &&
           std::ranges::all_of(down.bins, in_zone) && std::ranges::all_of(up.bins, in_zone);
  };
  if (slides) {
    for (auto& [down, up] : cancelling(machine, legs, component.slider, is_excursion))
      ordered.insert(ordered.end(), {zone_of(down) == 0 ? down : up, zone_of(down) == 0 ? up : down});
  }
  for (Machine::Index gauge = 0; gauge < machine.weighted_gauges; ++gauge) {
    const bool at_least = has_gauge(component.signs.at_least, gauge);
    const bool at_most = has_gauge(component.signs.at_most, gauge);
    if (!has_gauge(component.weighted, gauge) || machine.gauges()[gauge].is_one_way()) continue;
    if (at_least != at_most) {
      // Away from the cut first.
      std::ranges::stable_partition(
          legs, [&](const Leg& leg) { return sgn(leg_gain(machine, leg, gauge)) == (at_least ? 1 : -1); });
    } else if (at_least || (slides && gauge == component.slider)) {
      for (auto& [down, up] : cancelling(machine, legs, gauge, [](const Leg&, const Leg&) { return true; })) {
        down.bins.insert(down.bins.end(), up.bins.begin(), up.bins.end());
        legs.push_back({std::move(down.bins), false, gauge});
      }
    }
  }
  ordered.insert(ordered.end(), legs.begin(), legs.end());
  return ordered;
}

}  // namespace

Rational Leg::length() const {
  Rational sum;
  for (const auto& [bin, amount] : bins) sum += amount;
  return sum;
}

std::vector<Leg> legs_of(const Machine& machine, const StepSet& chain, const ChainOptimum<Rational>& optimum,
                         const Rational& factor) {
  std::vector<Leg> all;
  for (const Machine::Index step : chain.steps) {
    std::vector<Leg> legs;
    for (const auto& [cycle, amount] : optimum.laps) {
      if (cycle.step != step) continue;
      Leg& leg = legs.emplace_back(Leg{{}, cycle.bins.front().share == 0});
      for (const auto& bin : cycle.bins)
        leg.bins.emplace_back(bin, amount * factor * machine.tuning.shares[bin.share]);
    }
    std::ranges::move(legs_in_step(machine, machine.region(step), std::move(legs)), std::back_inserter(all));
  }
  return all;
}

}  // namespace gridbound
