#pragma once

#include <array>
#include <boost/graph/compressed_sparse_row_graph.hpp>
#include <span>
#include <vector>

#include "engine/model/lattice.hpp"
#include "engine/model/packings.hpp"

namespace gridbound {

// An adversary as a graph. At a node it gives one bin, and each of the algorithm's replies is an edge to a
// smaller node. It keeps a few plans open: configurations that OPT may be in. An edge says which of them
// each of its target's plans comes from. Once the algorithm has finished, one plan is left, and the
// adversary gives the bins in which its items cost least. The last node is the start.
class AdversaryStrategy {
 public:
  struct Node {
    ConfigId items;  // the algorithm's
    Size bin;        // 0 once it has finished
    bool revealed;   // from here on the adversary could show OPT's packing
    std::size_t first_plan;
    std::size_t plan_count;
  };
  struct Origin {
    std::uint32_t plan;
    bool pays;
  };
  // The origins of an edge between two nodes with one plan each.
  static std::span<const Origin> only_plan(bool pays) {
    static constexpr std::array<Origin, 2> kOrigins{{{0, false}, {0, true}}};
    return std::span(kOrigins).subspan(pays ? 1 : 0, 1);
  }
  // An edge's property is the index of its first origin.
  using Graph = boost::compressed_sparse_row_graph<boost::directedS, Node, std::size_t, boost::no_property,
                                                   NodeId, std::uint32_t>;

  class Builder {
   public:
    NodeId add_node(ConfigId items, Size bin, bool revealed, std::span<const ConfigId> plans);
    // Adds to the newest node.
    void add_reply(NodeId target, std::span<const Origin> origins);
    std::size_t bytes() const;

   private:
    friend class AdversaryStrategy;
    std::vector<Node> nodes_;
    std::vector<ConfigId> plans_;
    std::vector<std::pair<NodeId, NodeId>> edges_;
    std::vector<std::size_t> first_origins_;
    std::vector<Origin> origins_;
  };

  AdversaryStrategy(Instance instance, Choices replies, Builder built,
                    const Budget& budget = Budget::of_thread());

  const Instance& instance() const { return instance_; }
  // The replies that have edges, in the order of for_each_packing.
  Choices replies() const { return replies_; }
  const Graph& graph() const { return graph_; }
  NodeId size() const { return boost::num_vertices(graph_); }
  NodeId root() const { return size() - 1; }
  std::size_t bytes() const { return bytes_; }

  std::span<const ConfigId> plans(NodeId node) const {
    return std::span(plans_).subspan(graph_[node].first_plan, graph_[node].plan_count);
  }
  // Calls visit(target, origins).
  template <class Visit>
  void for_each_reply(NodeId node, Visit visit) const {
    for (auto [edge, end] = boost::out_edges(node, graph_); edge != end; ++edge) {
      const NodeId target = boost::target(*edge, graph_);
      visit(target, std::span(origins_).subspan(graph_[*edge], graph_[target].plan_count));
    }
  }

  // What it gives at a node where the algorithm has finished.
  Bins closing_bins(NodeId node) const;

  // The least ratio, against its plans' costs, that any replies reach.
  Ratio guarantee() const;

  // For one that answers the reasonable replies: the same, with an edge for every thrifty one. It guarantees
  // as much.
  AdversaryStrategy against_every_reply(Budget& budget) const;

 private:
  struct Closing {
    Cost cost;
    Size bin;
    ConfigId rest;
  };
  void list_closings(const Budget& budget);
  Closing closing(const Lattice& lattice, ConfigId left) const;

  std::vector<Closing> closings_;  // by OPT's items, if the least bin size binds
  Instance instance_;
  Choices replies_;
  std::size_t bytes_;
  Graph graph_;
  std::vector<ConfigId> plans_;
  std::vector<Origin> origins_;
};

}  // namespace gridbound
