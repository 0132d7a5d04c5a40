#include "engine/worst/heaviest.hpp"

#include "engine/worst/witness.hpp"

namespace gridbound {
namespace {

// The levels between checkpoints. Finding the witness sweeps each stretch again, but only the cone below
// one position, which shrinks with the third or fourth power of its depth.
Count checkpoint_stride(const SweepPlan& plan, std::size_t values) {
  constexpr std::size_t kKeepAllUpTo = 1U << 18U;
  constexpr Count kStretches = 10;
  if (values <= kKeepAllUpTo) return 1;
  return std::max(plan.levels().back().level / kStretches, 4 * plan.deepest_drop());
}

template <class W>
Heaviest heaviest_in(const SweepPlan& plan, Ratio trial, Kernel kernel, Budget& budget) {
  std::size_t values = 0;
  for (const SweepPlan::Level& level : plan.levels()) values += level.values;
  budget.begin_stage("sweeping at " + trial.text(), values);
  const Count stride = checkpoint_stride(plan, values);
  const Sweep<W> whole(plan, trial, kernel, stride, nullptr, budget);

  WitnessWalk<W> walk(plan, trial);
  const W weight = whole.value(walk.position().node, walk.position().cells.front());
  if (stride == 1) walk.descend(whole, -1, budget);
  while (!walk.finished()) {
    const Count floor = walk.level() > stride ? (walk.level() - 1) / stride * stride : -1;
    const SweepPlan cone(plan.graph(), plan.rows(), walk.position(), floor, budget);
    walk.descend(Sweep<W>(cone, trial, kernel, 1, &whole, budget), floor, budget);
  }
  return {weight, walk.bins()};
}

}  // namespace

Wide heaviest_weight(const SweepPlan& plan, Ratio trial, Budget& budget) {
  const PolicyGraph& graph = plan.graph();
  return with_weight_type(weight_bound(graph.instance(), trial), [&]<class W>(W) -> Wide {
    const Sweep<W> whole(plan, trial, Kernel::kVector, plan.levels().back().level + 2 * plan.deepest_drop(),
                         nullptr, budget);
    return whole.value(graph.root(), plan.rows().cell_of(graph.lattice().full()));
  });
}

Heaviest heaviest_sequence(const SweepPlan& plan, Ratio trial, Kernel kernel, Budget& budget) {
  return with_weight_type(weight_bound(plan.graph().instance(), trial),
                          [&]<class W>(W) { return heaviest_in<W>(plan, trial, kernel, budget); });
}

}  // namespace gridbound
