#pragma once

#include <algorithm>
#include <optional>
#include <stdexcept>

#include "engine/worst/sweep.hpp"

namespace gridbound {

// Reads a heaviest bin sequence off a sweep. It keeps every cell from which OPT's moves so far lose no
// weight, and takes the bin size that can be repeated longest, so that the sequence has few runs.
// It looks at values alone, which makes it independent of threads and of the nodes' numbering.
template <class W>
class WitnessWalk {
 public:
  WitnessWalk(const SweepPlan& plan, Ratio trial)
      : graph_(plan.graph()),
        rows_(plan.rows()),
        trial_(trial),
        at_{graph_.root(), {rows_.cell_of(graph_.lattice().full())}} {}

  const Position& position() const { return at_; }
  Count level() const { return level_of(at_); }
  bool finished() const { return ends(at_); }
  const Bins& bins() const { return bins_; }

  // Goes on to the end of the game, or to a node at the level `floor` or below.
  void descend(const Sweep<W>& sweep, Count floor, const Budget& budget) {
    if (!bins_.runs().empty()) take(longest_run(sweep, bins_.runs().back().size, floor, budget));
    while (!ends(at_) && level() > floor) {
      Stretch best{{0, 0}, {}};
      graph_.for_each_edge(at_.node, [&](const PolicyGraph::Edge& edge) {
        for (const Size bin : {edge.bins.lo, edge.bins.hi}) {
          Stretch next = longest_run(sweep, bin, floor, budget);
          if (next.run.count > best.run.count) best = std::move(next);
        }
      });
      if (best.run.count == 0) throw std::logic_error("no bin attains a swept value");
      take(std::move(best));
    }
  }

 private:
  struct Stretch {
    Run run;
    Position end;
  };

  Count level_of(const Position& at) const { return graph_.sites()[graph_.site_of(at.node)].level; }
  static bool ends(const Position& at) { return at.node == 0 && at.cells.front() == 0; }

  void take(Stretch stretch) {
    bins_.add(stretch.run.count, stretch.run.size);
    at_ = std::move(stretch.end);
  }

  Stretch longest_run(const Sweep<W>& sweep, Size bin, Count floor, const Budget& budget) const {
    const ClassId bin_class = range_holding(rows_.classes(), bin);
    Stretch stretch{{0, bin}, at_};
    while (!ends(stretch.end) && level_of(stretch.end) > floor) {
      budget.check();
      Position next = step(sweep, stretch.end, bin, bin_class);
      if (next.cells.empty()) break;
      stretch.end = std::move(next);
      ++stretch.run.count;
    }
    return stretch;
  }

  Position step(const Sweep<W>& sweep, const Position& from, Size bin, ClassId bin_class) const {
    Position to{graph_.next(from.node, bin), {}};
    const Gains<W> gains = gains_at<W>(trial_, bin, graph_.site_of(to.node) != graph_.site_of(from.node));
    for (const Cell cell : from.cells) {
      const W wanted = sweep.value(from.node, cell);
      rows_.for_each_move(cell, bin_class, [&](Cell next) {
        if (next == cell && to.node == from.node) return;
        if (sweep.value(to.node, next) + gains[next == cell ? 0 : 1] == wanted) to.cells.push_back(next);
      });
    }
    std::ranges::sort(to.cells);
    to.cells.erase(std::unique(to.cells.begin(), to.cells.end()), to.cells.end());
    return to;
  }

  const PolicyGraph& graph_;
  const Rows& rows_;
  Ratio trial_;
  Position at_;
  Bins bins_;
};

}  // namespace gridbound
