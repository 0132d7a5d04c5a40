#include "engine/ratio/ratio.hpp"

#include "engine/ratio/chain_walk.hpp"
#include "engine/ratio/multiples.hpp"

namespace gridbound {
namespace {

using ExactWalk = ChainWalk<Rational>;

// The most slack of a bin that no lap describes, whatever both sides put in it.
Rational stray_slack(const Machine& machine, const Prices<Rational>& prices) {
  Rational alg = 0;
  Rational opt = 0;
  for (const Packing& load : machine.loads) {
    Rational charged;
    Rational worth;
    for (std::size_t kind = 0; kind < load.size(); ++kind) {
      charged += prices.alg[kind] * load[kind];
      worth += prices.opt[kind] * load[kind];
    }
    alg = std::max<Rational>(alg, -charged);
    opt = std::max<Rational>(
        opt, worth - prices.ratio * Pricer<Rational>::cost(machine, machine.instance.volume(load)));
  }
  Rational counters;
  for (const Rational& price : prices.thresholds) counters += abs(price);
  return 1 + alg + opt + counters * caps_of(machine.instance).front();
}

// The most slack within a covered step. Each option of a mix of m is within m bins of its share.
Rational step_slack(const Machine& machine, Pricer<Rational>& pricer, Machine::Index id) {
  Rational slack = pricer.longest_walk(id).value();
  for (const auto& mix : machine.region(id).mixes) {
    std::vector<Rational> worst;
    for (const auto& option : mix) worst.push_back(pricer.worst(machine.step(id), option).second);
    for (const Rational& each : worst)
      slack += (each - std::ranges::min(worst)) * static_cast<long>(mix.size());
  }
  return slack;
}

// The longest way through the steps that the prices cover, with a stray bin at each change of region. A
// counter may also be a bin's worth off its threshold.
Rational additive_of(const Machine& machine, ExactWalk& walk, Machine::Index price) {
  const Prices<Rational>& prices = walk.pricer(price).prices();
  const Rational stray = stray_slack(machine, prices);
  std::vector<std::optional<Rational>> longest(machine.steps());
  const std::function<Rational(Machine::Index)> from = [&](Machine::Index id) {
    if (longest[id]) return *longest[id];
    Budget::check_watched();
    Rational later;
    for (const Machine::Successor& to : walk.next(id)) {
      if (!walk.covers(price, to.step)) continue;
      const bool leaves = machine.step(to.step).region != machine.step(id).region &&
                          !(machine.automaton && machine.region(id).nodes.empty());
      later = std::max<Rational>(later, from(to.step) + (leaves ? stray : 0));
    }
    return *(longest[id] = later + step_slack(machine, walk.pricer(price), id));
  };
  Rational additive = from(walk.first_step());
  for (const Rational& each : prices.thresholds) additive += abs(each) * caps_of(machine.instance).front();
  return additive;
}

// An automaton starts with plenty of each size. Before that scale, ALG is at most M per item.
Rational small_scales(const Machine& machine) {
  const Configuration counts = lowest_terms(machine.instance.counts());
  Count scale = 0;
  for (std::size_t kind = 0; machine.automaton && !machine.any_proportion && kind < counts.size(); ++kind) {
    if (counts[kind] > 0) scale = std::max(scale, (machine.automaton->caps[kind] - 1) / counts[kind]);
  }
  return Rational(scale) * item_count(counts);
}

// Prices found late hold at a higher ratio, and so cover more. With them first, few are needed.
void finish(const Machine& machine, std::vector<Prices<Rational>> found, Budget& budget, RatioProof& proof) {
  ExactWalk walk(machine, machine.tuning, budget);
  for (auto prices = found.rbegin(); prices != found.rend(); ++prices) {
    prices->ratio = proof.upper;
    walk.add(std::move(*prices));
  }
  const Cost unit = machine.yardstick.cost(machine.instance.max_bin());
  Rational additive = small_scales(machine);
  std::vector<Prices<Rational>> needed;
  const ExactWalk::PriceIds ids = walk.needed().value();
  for (const Machine::Index price : ids) {
    additive = std::max(additive, additive_of(machine, walk, price));
    Prices<Rational>& scaled = needed.emplace_back(walk.pricer(price).prices());
    for (auto* list : {&scaled.alg, &scaled.opt, &scaled.thresholds}) {
      for (Rational& each : *list) each *= unit;
    }
  }
  additive *= unit;
  proof.additive = (additive.get_num() + additive.get_den() - 1) / additive.get_den();
  proof.prices = std::move(needed);
}

}  // namespace

RatioProof trivial_ratio(const Instance& instance, Yardstick yardstick, bool any_proportion) {
  Rational volume;
  for (std::size_t kind = 0; kind < instance.kinds(); ++kind)
    volume += Rational(yardstick.cost(instance.sizes()[kind])) * instance.counts()[kind];
  const Rational least = any_proportion ? Rational(yardstick.cost(instance.sizes().front()))
                                        : volume / item_count(instance.counts());
  return {1, yardstick.cost(instance.max_bin()) / least, {}, {}, 0};
}

void prove_ratio(const Machine& machine, Budget& budget, RatioProof& proof) {
  const Watch watch(budget);
  std::vector<Prices<Rational>> found;
  Rational highest = 1;
  bool at_start = true;
  const auto settle = [&](const StepSet& set, const ChainOptimum<double>& estimate,
                          bool whole) -> std::optional<Prices<Rational>> {
    const bool is_root = std::exchange(at_start, false);
    if (!whole && !is_root && estimate.prices.ratio > approximate(proof.lower) + 1e-7) return std::nullopt;
    ChainOptimum<Rational> optimum = solve_chain(machine, set, estimate, budget);
    Rational& ratio = optimum.prices.ratio;
    if (is_root) proof.upper = std::min(proof.upper, ratio);
    if (ratio > proof.lower) {
      if (!whole) return std::nullopt;
      if (auto family = family_of(machine, set, optimum, budget)) {
        proof.family = std::move(family);
        proof.lower = ratio;
      }
    }
    ratio = std::max(ratio, proof.lower);
    highest = std::max(highest, ratio);
    return found.emplace_back(std::move(optimum.prices));
  };
  ExactWalk(machine, machine.tuning, budget).run(approximate(machine.tuning), settle);
  proof.upper = highest;
  finish(machine, std::move(found), budget, proof);
}

std::optional<Machine> narrowed_machine(const Machine& machine, Budget& budget) {
  if (!machine.automaton || machine.any_proportion) return std::nullopt;
  Automaton automaton = *machine.automaton;
  if (!drop_nodes_off_multiples(automaton, machine.instance.counts(), budget)) return std::nullopt;
  return machine_of(machine.instance, machine.yardstick, false, std::move(automaton), budget);
}

}  // namespace gridbound
