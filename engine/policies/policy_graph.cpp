#include "engine/policies/policy_graph.hpp"

#include <algorithm>
#include <limits>
#include <numeric>

#include "engine/model/buffer.hpp"
#include "engine/model/packings.hpp"
#include "engine/model/tasks.hpp"

namespace gridbound {
namespace {

using SiteLinks = PolicyGraph::SiteLinks;
constexpr std::size_t kEdgesAtOnce = 1U << 20U;

// Reserved memory is not resident until it is used, so the graph grows as fast as its source is freed.
template <class T>
void reserve_large(std::vector<T>& values, std::size_t size) {
  values.reserve(size);
  prefer_huge_pages(values.data(), size * sizeof(T));
}

// Boost's constructors copy edge by edge on one thread, a tenth of a large search's time. So this fills the
// graph's public arrays directly.
void fill(PolicyGraph::Graph& graph, const std::vector<PolicyGraph::Site>& sites,
          const std::vector<SiteLinks>& links, const std::function<void(Count)>& copied) {
  std::vector<std::size_t> first_edge{0};
  for (const SiteLinks& site : links) first_edge.push_back(first_edge.back() + site.links.size());
  if (first_edge.back() >= std::numeric_limits<std::uint32_t>::max()) {
    throw InputError("the policy has over 2^32 edges");
  }
  auto& rows = graph.m_forward;
  reserve_large(graph.m_vertex_properties, sites.back().end);
  reserve_large(rows.m_rowstart, sites.back().end + 1);
  reserve_large(rows.m_column, first_edge.back());
  reserve_large(rows.m_edge_properties, first_edge.back());
  const auto copy = [&](SiteId site) {
    auto edge = static_cast<std::uint32_t>(first_edge[site]);
    for (NodeId node = sites[site].first; node < sites[site].end; ++node) {
      graph[node] = site;
      rows.m_rowstart[node + 1] = edge + links[site].starts[node + 1 - sites[site].first];
    }
    for (const PolicyGraph::Link& link : links[site].links) {
      rows.m_column[edge] = link.target;
      rows.m_edge_properties[edge++] = link.last_range;
    }
  };
  for (SiteId first = 0, end = 0; first < sites.size(); first = end) {
    while (end < sites.size() &&
           (first_edge[end] < first_edge[first] + kEdgesAtOnce || sites[end].level == sites[end - 1].level))
      ++end;
    // The four arrays are cleared side by side.
    const std::array<std::pair<std::vector<std::uint32_t>*, std::size_t>, 4> arrays{
        {{&graph.m_vertex_properties, sites[end - 1].end},
         {&rows.m_rowstart, sites[end - 1].end + 1},
         {&rows.m_column, first_edge[end]},
         {&rows.m_edge_properties, first_edge[end]}}};
    parallel_tasks(0, 4, [&](int at) { arrays.at(at).first->resize(arrays.at(at).second); });
    parallel_tasks(first, end, copy);
    if (copied) copied(sites[end - 1].level);
  }
}

}  // namespace

PolicyGraph::PolicyGraph(Instance instance, std::vector<BinRange> ranges, std::vector<Site> sites,
                         const std::vector<SiteLinks>& links, NodeId root,
                         const std::function<void(Count)>& copied)
    : instance_(std::move(instance)),
      lattice_(instance_),
      ranges_(std::move(ranges)),
      classes_(classes_of(instance_, ranges_)),
      sites_(std::move(sites)),
      root_(root) {
  fill(graph_, sites_, links, copied);
}

NodeId PolicyGraph::next(NodeId node, Size bin) const {
  NodeId target = node;
  for_each_edge(node, [&](const Edge& edge) {
    if (edge.bins.lo <= bin) target = edge.target;
  });
  return target;
}

std::vector<ClassId> classes_of(const Instance& instance, std::span<const BinRange> ranges) {
  const std::vector<BinRange> classes = bin_classes(instance);
  std::vector<ClassId> ids;
  for (const BinRange& range : ranges) ids.push_back(range_holding(classes, range.lo));
  return ids;
}

PolicyGraph graph_of(const Instance& instance, const std::vector<PolicyState>& states) {
  const Lattice lattice(instance);
  const std::vector<BinRange> classes = bin_classes(instance);
  std::vector<Size> starts;
  for (const BinRange& range : classes) starts.push_back(range.lo);
  std::vector<Count> levels;
  for (const PolicyState& state : states) {
    levels.push_back(item_count(lattice.items(state.items)));
    for (const auto& answer : state.answers) {
      if (classes[range_holding(classes, answer.bins.lo)].lo != answer.bins.lo)
        starts.push_back(answer.bins.lo);
    }
  }
  std::vector<BinRange> ranges = ranges_from(std::move(starts), instance.max_bin());

  std::vector<std::uint32_t> order(states.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, {},
                           [&](std::uint32_t at) { return std::pair(levels[at], states[at].items); });
  std::vector<NodeId> node_of(states.size());
  for (NodeId node = 0; node < order.size(); ++node) node_of[order[node]] = node;

  std::vector<PolicyGraph::Site> sites;
  struct Owned {
    std::vector<std::uint32_t> starts{0};
    std::vector<PolicyGraph::Link> links;
  };
  std::vector<Owned> links;
  for (const std::uint32_t at : order) {
    if (sites.empty() || sites.back().items != states[at].items) {
      sites.push_back({states[at].items, levels[at], node_of[at], node_of[at]});
      links.emplace_back();
    }
    ++sites.back().end;
    for (const auto& [bins, target] : states[at].answers) {
      for (Size last = bins.lo - 1; last < bins.hi;) {
        last = std::min(bins.hi, classes[range_holding(classes, last + 1)].hi);
        links.back().links.push_back({node_of[target], range_holding(ranges, last)});
      }
    }
    links.back().starts.push_back(static_cast<std::uint32_t>(links.back().links.size()));
  }
  std::vector<SiteLinks> views;
  views.reserve(links.size());
  for (Owned& site : links) views.push_back({site.starts, site.links});
  return {instance, std::move(ranges), std::move(sites), views, node_of.back()};
}

}  // namespace gridbound
