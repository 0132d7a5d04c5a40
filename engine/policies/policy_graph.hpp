#pragma once

#include <boost/graph/compressed_sparse_row_graph.hpp>
#include <boost/range/iterator_range_core.hpp>
#include <cstdint>
#include <functional>
#include <span>
#include <vector>

#include "engine/model/bins.hpp"
#include "engine/model/lattice.hpp"

namespace gridbound {

using SiteId = std::uint32_t;

// A deterministic algorithm as a graph. A node is a state; its edges split the bin sizes, from the smallest
// item to M, into ranges within classes. What an edge packs is the difference between its ends' items.
// Edges lead to smaller nodes, or to their own on a skipped bin. Node 0 has no items left.
class PolicyGraph {
 public:
  // The nodes with the same items left. Sites are in ascending order of level, the number of those items.
  struct Site {
    ConfigId items;
    Count level;
    NodeId first;
    NodeId end;
  };
  // A node's edges ascend. Each takes the elementary ranges after the edge before, up to `last_range`.
  struct Link {
    NodeId target;
    std::uint32_t last_range;
    friend auto operator<=>(const Link& a, const Link& b) = default;
  };
  struct Edge {
    BinRange bins;
    ClassId bin_class;
    NodeId target;
  };
  // The edges of a site's nodes: node i has links[starts[i]] up to links[starts[i + 1]].
  struct SiteLinks {
    std::span<std::uint32_t> starts;
    std::span<Link> links;
  };
  using Graph = boost::compressed_sparse_row_graph<boost::directedS, SiteId, std::uint32_t,
                                                   boost::no_property, NodeId, std::uint32_t>;

  // `copied` is told of each level whose links are no longer needed.
  PolicyGraph(Instance instance, std::vector<BinRange> ranges, std::vector<Site> sites,
              const std::vector<SiteLinks>& links, NodeId root,
              const std::function<void(Count)>& copied = {});

  const Instance& instance() const { return instance_; }
  const Lattice& lattice() const { return lattice_; }
  const std::vector<BinRange>& ranges() const { return ranges_; }
  const std::vector<Site>& sites() const { return sites_; }
  const Graph& graph() const { return graph_; }
  NodeId root() const { return root_; }
  NodeId size() const { return boost::num_vertices(graph_); }
  std::size_t bytes() const { return bytes_for(size(), boost::num_edges(graph_)); }
  // A node has its site and its first edge.
  static std::size_t bytes_for(std::size_t nodes, std::size_t edges) {
    return nodes * (sizeof(SiteId) + sizeof(std::uint32_t)) + edges * sizeof(Link);
  }

  SiteId site_of(NodeId node) const { return graph_[node]; }
  Configuration items(NodeId node) const { return lattice_.items(sites_[site_of(node)].items); }

  template <class Visit>
  void for_each_edge(NodeId node, Visit visit) const {
    std::uint32_t first = 0;
    for (const auto edge : boost::make_iterator_range(boost::out_edges(node, graph_))) {
      const std::uint32_t last = graph_[edge];
      visit(Edge{{ranges_[first].lo, ranges_[last].hi}, classes_[last], boost::target(edge, graph_)});
      first = last + 1;
    }
  }
  // A bin below the smallest item changes nothing.
  NodeId next(NodeId node, Size bin) const;

 private:
  Instance instance_;
  Lattice lattice_;
  std::vector<BinRange> ranges_;
  std::vector<ClassId> classes_;  // of each range
  std::vector<Site> sites_;
  Graph graph_;
  NodeId root_;
};

// The class that each range lies in.
std::vector<ClassId> classes_of(const Instance& instance, std::span<const BinRange> ranges);

// A state of an algorithm, as a solver or a certificate lists it: answers lead to it or to earlier states.
struct PolicyState {
  struct Answer {
    BinRange bins;
    std::uint32_t target;
  };
  ConfigId items;
  std::vector<Answer> answers;  // ascending, and without gaps from the smallest item to M
};

// The graph of a list whose first state alone has no items left, and whose last state is the start.
PolicyGraph graph_of(const Instance& instance, const std::vector<PolicyState>& states);

}  // namespace gridbound
