#include "engine/ratio/family.hpp"

#include <bit>

#include "engine/lp/exact_lp.hpp"
#include "engine/ratio/multiples.hpp"

namespace gridbound {
namespace {

// Every way of picking one move for each option.
std::vector<Lap<Rational>> laps_in(const Machine& machine, Machine::Index step) {
  constexpr std::size_t kMostPerMix = 200;
  std::vector<Lap<Rational>> all;
  for (const auto& mix : machine.region(step).mixes) {
    std::vector<Lap<Rational>> partial{{step, 0, {}, 0}};
    for (const Machine::Region::Option& option : mix) {
      for (const Lap<Rational>& before : std::exchange(partial, {})) {
        for (const Machine::Index move : option.moves) {
          if (partial.size() == kMostPerMix) break;
          partial.emplace_back(before).bins.push_back(
              {move, option.share, machine.moves[move].bins.lo, Lap<Rational>::kSkips});
        }
      }
    }
    all.insert(all.end(), partial.begin(), partial.end());
  }
  return all;
}

Rational gain_of(const Machine& machine, const Lap<Rational>& lap, std::size_t counter) {
  Rational sum;
  for (const auto& bin : lap.bins)
    sum += machine.tuning.shares[bin.share] * Machine::gain(machine.moves[bin.move], counter);
  return sum;
}

// Maximises the least gap: of each pending counter below its threshold, and of each event's counter above its
// value at the start of the stretch.
std::optional<Family::Amounts> margin_of(const Machine& machine, const StepSet& chain, Count items,
                                         Budget& budget) {
  const std::vector<Stretch> stretches = stretches_of(machine, chain);
  const auto first_threshold = static_cast<ExactLp::Index>(machine.kinds());
  const auto first_event = static_cast<ExactLp::Index>(first_threshold + machine.thresholds.size());
  const auto total = static_cast<ExactLp::Index>(first_event + stretches.size() - 1);
  ExactLp program(budget);
  SparseVector gap;
  for (ExactLp::Index row = 0; row < total; ++row) {
    const bool equality = row < first_threshold ||
                          (row < first_event && std::ranges::count(chain.exits, row - first_threshold) > 0);
    program.add_row({}, equality, 0);
    if (!equality) gap.emplace_back(row, 1);
  }
  program.add_row({}, true, items);
  program.add_column(-1, gap);
  for (const Configuration& supply : machine.supplies()) {
    SparseVector terms;
    for (ExactLp::Index kind = 0; kind < machine.kinds(); ++kind) terms.emplace_back(kind, -supply[kind]);
    for (ExactLp::Index at = 0; at < machine.thresholds.size(); ++at)
      terms.emplace_back(first_threshold + at, -machine.tuning.thresholds[at] * item_count(supply));
    terms.emplace_back(total, item_count(supply));
    program.add_column(0, terms);
  }
  std::vector<std::pair<Lap<Rational>, ExactLp::Index>> columns;
  for (ExactLp::Index at = 0; at + 1 < stretches.size(); ++at) {
    const Stretch& stretch = stretches[at];
    const Machine::Index step = *std::ranges::find_if(
        chain.steps, [&](Machine::Index id) { return stretch.holds(machine.step(id)); });
    for (Lap<Rational>& lap : laps_in(machine, step)) {
      SparseVector terms;
      for (ExactLp::Index kind = 0; kind < machine.kinds(); ++kind)
        terms.emplace_back(kind, gain_of(machine, lap, kind));
      for (ExactLp::Index which = 0; which < machine.thresholds.size(); ++which) {
        if (machine.thresholds[which].phase > stretch.phase)
          terms.emplace_back(first_threshold + which,
                             gain_of(machine, lap, machine.thresholds[which].counter));
      }
      terms.emplace_back(first_event + at, -gain_of(machine, lap, stretch.counter.value()));
      columns.emplace_back(std::move(lap), program.add_column(0, terms));
    }
  }
  const LpSolution solution = program.solve();
  if (!solution.optimal() || solution.value == 0) return std::nullopt;
  Family::Amounts margin;
  for (auto& [lap, variable] : columns) {
    if (solution.primal[variable] > 0) margin.emplace_back(std::move(lap), solution.primal[variable]);
  }
  return margin;
}

// The laps in their amounts pack a multiple of the counts. So if a route by their nodes packs a multiple but
// for whole laps, of either sign, then enough further laps make that a run on a multiple.
bool runs_on_multiples(const Machine& machine, const Family& family, Budget& budget) {
  std::vector<Configuration> generators = lap_items(machine, family);
  generators.push_back(lowest_terms(family.counts));
  return find_route(*machine.automaton, lap_nodes(machine, family), {generators, machine.kinds()},
                    Configuration(machine.kinds()), budget)
      .has_value();
}

}  // namespace

std::vector<NodeId> lap_nodes(const Machine& machine, const Family& family) {
  std::vector<NodeId> nodes;
  for (const auto& [lap, amount] : family.laps) nodes.push_back(machine.region(lap.step).nodes[lap.node]);
  return nodes;
}

std::vector<Configuration> lap_items(const Machine& machine, const Family& family) {
  std::vector<Configuration> all;
  for (const auto& [lap, amount] : family.laps) {
    Configuration& items = all.emplace_back(machine.kinds());
    for (const auto& bin : lap.bins) {
      for (std::size_t kind = 0; kind < items.size(); ++kind)
        items[kind] += machine.moves[bin.move].packing[kind];
    }
  }
  return all;
}

std::vector<Stretch> stretches_of(const Machine& machine, const StepSet& chain) {
  std::vector<Stretch> stretches;
  auto exit = chain.exits.begin();
  for (const Machine::Index id : chain.steps) {
    const Machine::Step step = machine.step(id);
    if (!stretches.empty()) {
      Stretch& last = stretches.back();
      if (last.holds(step)) continue;
      last.counter = step.phase != last.phase ? machine.thresholds[*exit++].counter
                                              : std::countr_zero(last.left ^ step.region);
    }
    stretches.push_back({step.phase, step.region, std::nullopt});
  }
  return stretches;
}

std::optional<Family> family_of(const Machine& machine, const StepSet& chain,
                                const ChainOptimum<Rational>& optimum, Budget& budget) {
  Family family{chain, machine.instance.counts(), optimum.laps, {}};
  Rational items;
  for (const Rational& supply : optimum.supplies) items += supply;
  if (items == 0) return std::nullopt;
  if (machine.any_proportion) {
    mpz_class whole = 1;
    for (const Rational& supply : optimum.supplies) whole = lcm(whole, Rational(supply / items).get_den());
    if (whole > std::numeric_limits<Count>::max()) return std::nullopt;
    for (std::size_t kind = 0; kind < machine.kinds(); ++kind) {
      family.counts[kind] =
          static_cast<Count>(Rational(optimum.supplies[kind] / items * whole).get_num().get_si());
    }
  }
  for (auto& [lap, amount] : family.laps) amount *= item_count(family.counts) / items;
  std::ranges::stable_sort(
      family.laps, {}, [&](const auto& entry) { return std::ranges::find(chain.steps, entry.first.step); });
  if (!machine.strategy)
    return machine.any_proportion || runs_on_multiples(machine, family, budget) ? std::optional(family)
                                                                                : std::nullopt;
  auto margin = margin_of(machine, chain, item_count(family.counts), budget);
  if (!margin) return std::nullopt;
  family.margin = std::move(*margin);
  return family;
}

}  // namespace gridbound
