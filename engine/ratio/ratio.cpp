#include "engine/ratio/ratio.hpp"

#include <set>

#include "engine/ratio/invariant.hpp"
#include "engine/ratio/unfolding.hpp"
#include "engine/ratio/worst_chains.hpp"

namespace gridbound {
namespace {

using ExactWalk = ChainWalk<Rational>;

void finish(const Machine& machine, const std::vector<ChainOptimum<Rational>>& found, Budget& budget,
            RatioProof& proof) {
  // Weights found late hold at a higher ratio, and so cover more. With them first, few are needed.
  ExactWalk walk(machine, machine.tuning, budget);
  for (auto optimum = found.rbegin(); optimum != found.rend(); ++optimum)
    walk.add(ExactWalk::argument_of(*optimum, proof.upper));
  proof.invariant = std::make_shared<Invariant>(invariant_of(machine, walk, budget));
  const Rational& additive = proof.invariant->additive();
  proof.additive = (additive.get_num() + additive.get_den() - 1) / additive.get_den();
  proof.prices = proof.invariant->weights;
  for (Weights<Rational>& weights : proof.prices) {
    for (auto* list : {&weights.alg, &weights.opt, &weights.thresholds, &weights.kinks}) {
      for (Rational& each : *list) each *= machine.yardstick.cost(machine.instance.max_bin());
    }
  }
}

// How many combinations of a state and zones its runs may reach.
std::size_t situations_in(const Flowchart& chart) {
  std::set<std::pair<Flowchart::Index, std::vector<Span>>> all;
  for (const Flowchart::Node& node : chart.nodes) {
    if (!node.fork) all.emplace(node.known.state, node.known.spans);
  }
  return all.size();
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

void prove_ratio(const Machine& machine, Budget& budget, RatioProof& proof, const ProofParts& parts) {
  // After so many chains that no run was found to follow, the search only looks for the upper end.
  constexpr int kMostMisses = 40;
  std::vector<ChainOptimum<Rational>> found;
  Rational highest = 1;
  int misses = parts.lower ? 0 : kMostMisses;
  const auto bar = [&] { return misses < kMostMisses ? proof.lower : highest; };
  const auto take = [&](const StepSet& set, const ChainOptimum<Rational>& optimum) {
    const Rational& ratio = optimum.prices.ratio;
    if (ratio > proof.lower && misses < kMostMisses) {
      if (auto family = family_of(machine, set, optimum, budget)) {
        proof.family = std::move(family);
        proof.lower = ratio;
      } else {
        ++misses;
      }
    }
    highest = std::max(highest, ratio);
    found.push_back({optimum.prices, optimum.later});
    return bar();
  };
  const auto bound = [&](const Rational& ratio) { proof.upper = std::min(proof.upper, ratio); };
  walk_chains(machine, machine.tuning, bar(), {take, bound}, budget);
  proof.upper = highest;
  if (!parts.finish_below || highest < *parts.finish_below) finish(machine, found, budget, proof);
}

void prove_closely(std::shared_ptr<const Machine>& machine, Budget& budget, RatioProof& proof,
                   const ProofParts& parts) {
  prove_ratio(*machine, budget, proof, parts);
  while (proof.lower < proof.upper) {
    std::optional<Machine> narrowed = narrowed_machine(*machine, budget);
    if (!narrowed) return;
    RatioProof closer = trivial_ratio(narrowed->instance, narrowed->yardstick, narrowed->any_proportion);
    prove_ratio(*narrowed, budget, closer, parts);
    proof = std::move(closer);
    machine = std::make_shared<Machine>(std::move(*narrowed));
  }
}

// Some runs need a remainder that no multiple of the counts leaves. The modulus is the one that rules out
// most.
std::optional<Machine> narrowed_machine(const Machine& machine, Budget& budget) {
  constexpr Count kLargestModulus = 12;
  constexpr Wide kMostCounts = 20'000;
  constexpr Wide kMostRemainders = 100'000;
  const CounterProgram& program = *machine.program;
  if (std::optional<CounterProgram> with_states = unfolded(program))
    return machine_of(machine.instance, machine.yardstick, machine.any_proportion, std::move(*with_states),
                      budget);
  const auto made_with = [&](Detail detail) {
    Machine made =
        machine_of(machine.instance, machine.yardstick, machine.any_proportion, program, budget, detail);
    made.strategy = machine.strategy;
    return made;
  };
  Wide counts = 1;
  for (const Count cap : caps_of(machine.instance)) counts = std::min(counts * (cap + 1), kMostCounts + 1);
  const bool compares = machine.weighted_gauges > 0 || program.first_arrears().back() > 0;
  if (compares || counts * program.states > kMostCounts || machine.chart.modulus > 1) return std::nullopt;
  if (!machine.fine) return made_with({true});
  std::pair<std::size_t, Count> best(situations_in(machine.chart), 1);
  for (Count modulus = 2; modulus <= kLargestModulus && !machine.any_proportion; ++modulus) {
    // A count below its cap has just one remainder.
    Wide remainders = program.states;
    for (const Count cap : caps_of(machine.instance))
      remainders = std::min(remainders * (cap + modulus), kMostRemainders + 1);
    if (remainders > kMostRemainders) break;
    const Flowchart chart =
        flowchart_of(program, machine.instance, machine.loads, machine.chart.gauges, modulus, budget);
    best = std::min(best, {situations_in(chart), modulus});
  }
  return best.second == 1 ? std::nullopt : std::optional(made_with({true, best.second}));
}

}  // namespace gridbound
