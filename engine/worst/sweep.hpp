#pragma once

#include <cassert>
#include <optional>
#include <utility>
#include <vector>

#include "engine/kernels/loops.hpp"
#include "engine/model/buffer.hpp"
#include "engine/model/tasks.hpp"
#include "engine/worst/sweep_plan.hpp"

namespace gridbound {

// For each planned node and cell, the most weight that the adversary can still gain at one trial ratio.
// With the policy fixed, the adversary may as well choose OPT's packing too, so this is a longest path.
// Levels are swept from the end of the game; the sites of a level are independent.
template <class W>
class Sweep {
 public:
  // Afterwards, only the top level and the checkpoints can be read: each multiple of `stride`, and the
  // levels that an edge can reach by passing it. Stride 1 keeps all. `below` supplies unplanned sites.
  Sweep(const SweepPlan& plan, Ratio trial, Kernel kernel, Count stride, const Sweep* below, Budget& budget)
      : plan_(plan), graph_(plan.graph()), trial_(trial), kernel_(kernels<W>(kernel)), below_(below) {
    allocate(stride, budget);
    for (const SweepPlan::Level& level : plan.levels()) {
      parallel_blocks(level.first, level.end, [&](const auto& sites) {
        Scratch scratch;
        for (SiteId site = sites.begin(); site != sites.end(); ++site) {
          if (plan_.stage(site).band.size() > 0) sweep_site(site, scratch, budget);
        }
      });
      if (below == nullptr) budget.advance(level.values);
    }
  }

  W value(NodeId node, Cell cell) const {
    const SiteId site = graph_.site_of(node);
    const Sweep& owner = owner_of(site);
    return owner.values(site, node)[owner.plan_.stage(site).band.offset(plan_.rows().row_of(cell), cell)];
  }

 private:
  struct Target {
    const SweepPlan* plan;
    const W* values;
    std::size_t width;
    std::size_t first_shift;
    std::size_t shifts;
  };
  struct Scratch {
    std::vector<Target> targets;  // one per move
    std::vector<Shift> shifts;
    std::vector<Loop<W>> loops;
  };

  const Sweep& owner_of(SiteId site) const { return plan_.holds(site) ? *this : *below_; }
  W* values(SiteId site) const {
    return levels_[graph_.sites()[site].level - plan_.levels().front().level] + plan_.stage(site).offset;
  }
  W* values(SiteId site, NodeId node) const {
    return values(site) + std::size_t{plan_.slot_of(site, node)} * plan_.stage(site).band.size();
  }

  // Levels that are not kept take turns in a ring, which is deep enough for the longest edge.
  void allocate(Count stride, Budget& budget) {
    const Count drop = plan_.deepest_drop();
    const auto kept = [&](Count level) { return (stride - level % stride) % stride < drop; };
    std::size_t widest = 0;
    std::size_t total = 0;
    for (const SweepPlan::Level& level : plan_.levels()) {
      if (kept(level.level)) {
        total += level.values;
      } else {
        widest = std::max(widest, level.values);
      }
    }
    std::size_t next = widest * (drop + 1);
    W* const buffer = buffer_.emplace((next + total) * sizeof(W), budget).template as<W>();
    const Count bottom = plan_.levels().front().level;
    levels_.resize(plan_.levels().back().level - bottom + 1);
    for (const SweepPlan::Level& level : plan_.levels()) {
      levels_[level.level - bottom] = buffer + (kept(level.level) ? std::exchange(next, next + level.values)
                                                                  : widest * (level.level % (drop + 1)));
    }
  }

  void sweep_site(SiteId site, Scratch& scratch, const Budget& budget) const {
    const SweepPlan::Stage& stage = plan_.stage(site);
    scratch.targets.clear();
    scratch.shifts.clear();
    for (const SweepPlan::Move& move : stage.moves) {
      const Sweep& owner = owner_of(move.target);
      const Band& band = owner.plan_.stage(move.target).band;
      const std::size_t first = scratch.shifts.size();
      stage.band.add_shifts(plan_.rows(), move.bin_class, band, scratch.shifts);
      scratch.targets.push_back(
          {&owner.plan_, owner.values(move.target), band.size(), first, scratch.shifts.size() - first});
    }
    W* out = values(site);
    for (std::uint32_t slot = 0; slot < plan_.node_count(site); ++slot, out += stage.band.size()) {
      if (slot % 64 == 0) budget.check();
      sweep_node(site, plan_.node_at(site, slot), out, scratch);
    }
  }

  void sweep_node(SiteId site, NodeId node, W* out, Scratch& scratch) const {
    const SweepPlan::Stage& stage = plan_.stage(site);
    std::fill_n(out, stage.band.size(), kNoWeight<W>);
    if (node == 0) out[0] = 0;  // both have finished
    scratch.loops.clear();
    std::size_t first_move = 0;
    graph_.for_each_edge(node, [&](const PolicyGraph::Edge& edge) {
      assert(edge.target <= node);  // so its values are finished
      const SiteId to = graph_.site_of(edge.target);
      const Gains<W> gains = best_gains<W>(trial_, edge.bins, to != site);
      if (edge.target == node) {
        scratch.loops.push_back({edge.bin_class, gains[1]});
        return;
      }
      while (stage.moves[first_move].bin_class < edge.bin_class) ++first_move;
      std::size_t move = first_move;
      while (stage.moves[move].target != to) ++move;
      const Target& target = scratch.targets[move];
      kernel_.relax(out, target.values + target.plan->slot_of(to, edge.target) * target.width,
                    &scratch.shifts[target.first_shift], target.shifts, gains);
    });
    if (!scratch.loops.empty()) close_loops<W>(plan_.rows(), stage.band, scratch.loops, kernel_, out);
  }

  const SweepPlan& plan_;
  const PolicyGraph& graph_;
  Ratio trial_;
  Kernels<W> kernel_;
  const Sweep* below_;
  std::optional<Buffer> buffer_;
  std::vector<W*> levels_;
};

}  // namespace gridbound
