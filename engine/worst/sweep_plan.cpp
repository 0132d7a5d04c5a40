#include "engine/worst/sweep_plan.hpp"

#include <set>

#include "engine/model/tasks.hpp"

namespace gridbound {

SweepPlan::SweepPlan(const PolicyGraph& graph, const Rows& rows, Budget& budget)
    : graph_(graph), rows_(rows), whole_(true), memory_(budget), stages_(budget) {
  spread({graph.root(), {rows.cell_of(graph.lattice().full())}}, -1, budget);
}

SweepPlan::SweepPlan(const PolicyGraph& graph, const Rows& rows, const Position& start, Count floor,
                     Budget& budget)
    : graph_(graph), rows_(rows), whole_(false), memory_(budget), stages_(budget) {
  spread(start, floor, budget);
}

void SweepPlan::spread(const Position& start, Count floor, Budget& budget) {
  const std::vector<PolicyGraph::Site>& sites = graph_.sites();
  const SiteId top = graph_.site_of(start.node);
  first_site_ = static_cast<SiteId>(std::ranges::upper_bound(sites, floor, {}, &PolicyGraph::Site::level) -
                                    sites.begin());
  stages_ = CountedVector<Stage>(top + 1 - first_site_, budget);
  stages_.back().band = Band(rows_, start.cells);
  if (!whole_) stages_.back().nodes = {start.node};

  for (SiteId site = first_site_; site <= top; ++site) {
    if (levels_.empty() || levels_.back().level != sites[site].level) {
      levels_.push_back({sites[site].level, site, site, 0});
    }
    ++levels_.back().end;
  }
  for (auto level = levels_.rbegin(); level != levels_.rend(); ++level) {
    parallel_tasks(level->first, level->end, [&](SiteId site) {
      if (stage(site).band.size() == 0) return;
      budget.check();
      spread_from(site);
    });
    std::size_t bytes = 0;
    for (SiteId site = level->first; site < level->end; ++site) {
      Stage& planned = stages_[site - first_site_];
      planned.offset = level->values;
      level->values += std::size_t{node_count(site)} * planned.band.size();
      bytes += heap_bytes(planned.band, planned.nodes, planned.moves);
      for (const Move& move : planned.moves) {
        deepest_drop_ = std::max(deepest_drop_, level->level - sites[move.target].level);
      }
    }
    memory_.grow(bytes);
  }
}

// Also sorts the stage's nodes, and drops repeats.
void SweepPlan::add_skip_targets(SiteId site) {
  std::vector<NodeId>& nodes = stages_[site - first_site_].nodes;
  std::set<NodeId> all(nodes.begin(), nodes.end());
  for (auto node = all.rbegin(); node != all.rend(); ++node) {
    graph_.for_each_edge(*node, [&](const PolicyGraph::Edge& edge) {
      if (graph_.site_of(edge.target) == site) all.insert(edge.target);
    });
  }
  nodes.assign(all.begin(), all.end());
}

void SweepPlan::spread_from(SiteId site) {
  Stage& from = stages_[site - first_site_];
  if (!whole_) add_skip_targets(site);
  ClassId skipped = 0;
  for (std::uint32_t slot = 0; slot < node_count(site); ++slot) {
    const NodeId node = node_at(site, slot);
    graph_.for_each_edge(node, [&](const PolicyGraph::Edge& edge) {
      const Move move{edge.bin_class, graph_.site_of(edge.target)};
      if (move.target == site) skipped = std::max(skipped, edge.bin_class + 1);
      if (edge.target == node) return;
      const auto place = std::ranges::lower_bound(from.moves, move);
      if (place == from.moves.end() || *place != move) from.moves.insert(place, move);
      if (whole_ || move.target == site || !holds(move.target)) return;
      Stage& to = stages_[move.target - first_site_];
      const tbb::spin_mutex::scoped_lock lock(to.mutex);
      to.nodes.push_back(edge.target);
    });
  }
  if (skipped > 0) from.band.close(rows_, skipped);
  from.band.index();
  for (const Move& move : from.moves) {
    if (move.target == site || !holds(move.target)) continue;
    const Band image = from.band.after(rows_, move.bin_class);
    Stage& to = stages_[move.target - first_site_];
    const tbb::spin_mutex::scoped_lock lock(to.mutex);
    to.band.include(image);
  }
}

}  // namespace gridbound
