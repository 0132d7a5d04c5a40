#pragma once

#include <tbb/spin_mutex.h>

#include <span>
#include <vector>

#include "engine/kernels/band.hpp"
#include "engine/policies/policy_graph.hpp"

namespace gridbound {

// A node of a policy graph, with the cells that OPT may be in.
struct Position {
  NodeId node;
  std::vector<Cell> cells;
};

// Which nodes and cells a sweep computes. It does not depend on the trial ratio.
class SweepPlan {
 public:
  // Edges of one class that lead to one site. All nodes of a stage share its shifts.
  struct Move {
    ClassId bin_class;
    SiteId target;
    friend auto operator<=>(const Move& a, const Move& b) = default;
  };
  // The planned part of a site. Its nodes share one band.
  struct Stage {
    Band band;
    std::vector<NodeId> nodes;  // ascending; a plan of the whole graph leaves this empty
    boost::container::small_vector<Move, 7> moves;
    std::size_t offset = 0;  // of its values, within its level's
    tbb::spin_mutex mutex;
  };
  struct Level {
    Count level;
    SiteId first;
    SiteId end;
    std::size_t values;
  };

  // The whole graph.
  SweepPlan(const PolicyGraph& graph, const Rows& rows, Budget& budget);
  // What can be reached from `start` above the level `floor`.
  SweepPlan(const PolicyGraph& graph, const Rows& rows, const Position& start, Count floor, Budget& budget);

  const PolicyGraph& graph() const { return graph_; }
  const Rows& rows() const { return rows_; }
  const std::vector<Level>& levels() const { return levels_; }  // ascending
  Count deepest_drop() const { return deepest_drop_; }          // the most levels that one edge descends
  bool holds(SiteId site) const { return site >= first_site_; }
  const Stage& stage(SiteId site) const { return stages_[site - first_site_]; }

  std::uint32_t node_count(SiteId site) const {
    const PolicyGraph::Site& all = graph_.sites()[site];
    return whole_ ? all.end - all.first : static_cast<std::uint32_t>(stage(site).nodes.size());
  }
  NodeId node_at(SiteId site, std::uint32_t slot) const {
    return whole_ ? graph_.sites()[site].first + slot : stage(site).nodes[slot];
  }
  std::uint32_t slot_of(SiteId site, NodeId node) const {
    if (whole_) return node - graph_.sites()[site].first;
    const std::vector<NodeId>& nodes = stage(site).nodes;
    return static_cast<std::uint32_t>(std::ranges::lower_bound(nodes, node) - nodes.begin());
  }

 private:
  void spread(const Position& start, Count floor, Budget& budget);
  void add_skip_targets(SiteId site);
  void spread_from(SiteId site);

  const PolicyGraph& graph_;
  const Rows& rows_;
  bool whole_;
  Reservation memory_;
  SiteId first_site_ = 0;
  CountedVector<Stage> stages_;
  std::vector<Level> levels_;
  Count deepest_drop_ = 1;
};

}  // namespace gridbound
