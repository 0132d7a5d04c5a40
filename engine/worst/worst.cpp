#include "engine/worst/worst.hpp"

#include <functional>

#include "engine/model/theorem.hpp"
#include "engine/policies/contract.hpp"
#include "engine/policies/explore.hpp"
#include "engine/policies/graph_policy.hpp"
#include "engine/policies/player.hpp"
#include "engine/policies/shortest_fault.hpp"
#include "engine/worst/heaviest.hpp"
#include "engine/worst/sweep_plan.hpp"
#include "engine/worst/worst_plain.hpp"

namespace gridbound {
namespace {

// Dinkelbach's iteration. A heaviest sequence at a trial ratio below the worst case has a higher ratio, and
// at the worst case its weight is exactly q·d. Any first trial will do, and a near one saves rounds.
void iterate(const Instance& instance, const Policy& policy, const std::function<Heaviest(Ratio)>& heaviest,
             Budget& budget, WorstCase& result) {
  Ratio trial = likely_ratio(instance);
  while (true) {
    const Heaviest found = heaviest(trial);
    Replay replayed = replay(instance, policy, found.bins, budget);
    const auto has_weight = [&](const Replay& play) {
      return Wide{trial.denominator()} * play.alg.cost - Wide{trial.numerator()} * play.opt.cost ==
             found.weight;
    };
    if (!has_weight(replayed)) {
      if (result.graph && !has_weight(replay(instance, GraphPolicy(result.graph), found.bins, budget))) {
        throw std::logic_error("a witness did not replay to the weight that the search gave it");
      }
      throw PolicyError("it answered differently on replay, so it keeps state outside its memory",
                        found.bins);
    }
    const Ratio reached = replayed.ratio;
    // No OPT is below the items' volume, so with that OPT no other play gets a higher ratio from this weight.
    const bool worst =
        reached == trial || (reached > trial && replayed.opt.cost == instance.volume(instance.counts()));
    result.witness = std::move(replayed);
    if (worst) return;
    trial = reached;
  }
}

void test_promise_on(const Instance& instance, const Policy& policy, const Bins& witness) {
  Player player(instance, policy);
  for (BinStream stream(witness, instance.max_bin()); !player.finished();) {
    const Size bin = stream.next();
    if (instance.fits(player.left(), bin)) policy.test_promise(player.memory(), player.left(), bin);
    player.offer(bin);
  }
}

void search(const Instance& instance, const Policy& policy, Budget& budget, WorstOptions options,
            WorstCase& result) {
  if (options.method == Method::kPlain) {
    const auto heaviest = [&](Ratio trial) {
      return plain_heaviest(instance, policy, trial, budget, result.states);
    };
    iterate(instance, policy, heaviest, budget, result);
    return;
  }
  result.graph = explore(instance, policy, budget);
  result.states = result.graph->size();
  const Reservation graph_memory(budget, result.graph->bytes());
  budget.begin_stage("planning the sweep");
  const Rows rows(instance, budget);
  const SweepPlan plan(*result.graph, rows, budget);
  const auto heaviest = [&](Ratio trial) { return heaviest_sequence(plan, trial, options.kernel, budget); };
  iterate(instance, policy, heaviest, budget, result);
}

}  // namespace

WorstCase worst_case(const Instance& instance, const Policy& policy, Budget& budget, WorstOptions options) {
  WorstCase result;
  result.stopped = until_stopped([&] {
    const Watch watch(budget);
    const std::shared_ptr<const Policy> held = held_to_contract(policy, instance);
    try {
      search(instance, *held, budget, options, result);
      result.rests_on_promise = held->rests_on_promise();
      if (result.rests_on_promise) test_promise_on(instance, *held, result.witness.value().bins);
    } catch (const PolicyError&) {
      throw_shortest_fault(instance, *held, budget);
      throw;
    }
  });
  return result;
}

Ratio largest_excess(const PolicyGraph& graph, Ratio ratio, Budget& budget) {
  const Rows rows(graph.instance(), budget);
  const SweepPlan plan(graph, rows, budget);
  return {heaviest_weight(plan, ratio, budget), ratio.denominator()};
}

}  // namespace gridbound
