#include "engine/policies/explore.hpp"

#include <tbb/spin_mutex.h>

#include <algorithm>
#include <array>
#include <numeric>
#include <optional>
#include <utility>

#include "engine/model/buffer.hpp"
#include "engine/model/counted.hpp"
#include "engine/model/per_thread.hpp"
#include "engine/model/tasks.hpp"
#include "engine/policies/memory_table.hpp"
#include "engine/policies/player.hpp"
#include "engine/policies/policy_graph.hpp"

namespace gridbound {
namespace {

using Link = PolicyGraph::Link;

struct RawEdge {
  ConfigId items;
  std::uint32_t state;
  std::uint32_t last_range;
};

// The states with the same items left, before merging.
struct RawSite {
  tbb::spin_mutex mutex;
  MemoryTable memories;
  std::span<std::uint32_t> starts;
  std::span<RawEdge> edges;
  std::span<NodeId> merged;  // each state's node, counted from the site's first
  NodeId first = 0;
};

struct Scratch {
  CountedVector<RawEdge> edges;
  std::vector<Link> links;
  std::vector<std::uint32_t> starts;
  std::vector<std::uint32_t> order;
};

class Explorer {
 public:
  Explorer(const Instance& instance, const Policy& policy, Budget& budget)
      : instance_(instance),
        policy_(policy),
        budget_(budget),
        lattice_(instance),
        ranges_(uniform_ranges(instance, policy)),
        classes_(classes_of(instance, ranges_)),
        memory_(budget, lattice_.size() * (sizeof(RawSite) + sizeof(ConfigId) + sizeof(PolicyGraph::Site) +
                                           sizeof(PolicyGraph::SiteLinks))),
        scratch_(Scratch{CountedVector<RawEdge>(budget)}),
        levels_(lattice_.levels(budget)) {
    for (std::optional<Arena>& arena : arenas_) arena.emplace(budget);
    while (raw_.size() * kChunk < lattice_.size()) {
      budget.check();
      raw_.push_back(std::make_unique<std::array<RawSite, kChunk>>());
    }
  }

  std::shared_ptr<const PolicyGraph> run() {
    budget_.begin_stage("exploring the policy", lattice_.size());
    state_of(lattice_.full(), policy_.start());
    for (auto level = levels_.rbegin(); level != levels_.rend(); ++level) {
      budget_.advance(level->size());
      std::erase_if(*level, [&](ConfigId items) { return raw(items).memories.size() == 0; });
      if (policy_.ask_in_one_go(
              [&] { std::ranges::for_each(*level, [&](ConfigId items) { expand(items); }); }))
        continue;
      parallel_tasks(std::size_t{0}, level->size(), [&](std::size_t at) { expand((*level)[at]); });
    }
    for (Count level = 0; level < std::ssize(levels_); ++level) merge_level(level);
    std::size_t charged = 0;
    const auto copied = [&](Count level) {
      for (std::size_t part = 0; part < part_of(level + 1); ++part) arenas_.at(part).reset();
      memory_.grow(graph_bytes_[level] - std::exchange(charged, graph_bytes_[level]));
    };
    const NodeId root = sites_.back().first;
    return std::make_shared<PolicyGraph>(instance_, ranges_, std::move(sites_), links_, root, copied);
  }

 private:
  static constexpr std::size_t kChunk =
      64;  // millions of sites take seconds to make, so the budget is checked between
  static constexpr NodeId kSelf = ~NodeId{0};

  RawSite& raw(ConfigId items) { return (*raw_[items / kChunk])[items % kChunk]; }
  std::size_t part_of(Count level) const { return level * arenas_.size() / levels_.size(); }
  Arena& arena_of(ConfigId items) { return arenas_.at(part_of(item_count(lattice_.items(items)))).value(); }

  std::uint32_t state_of(ConfigId items, const Memory& memory) {
    RawSite& site = raw(items);
    const tbb::spin_mutex::scoped_lock lock(site.mutex);
    return site.memories.intern(memory, memory_);
  }

  void expand(ConfigId items) {
    const Watch watch(budget_);
    RawSite& site = raw(items);
    const Configuration left = lattice_.items(items);
    CountedVector<RawEdge>& edges = scratch_.local().edges;
    edges.clear();
    site.starts = arena_of(items).allocate<std::uint32_t>(site.memories.size() + 1);
    site.starts[0] = 0;
    Configuration after = left;
    Memory memory;
    for (std::uint32_t state = 0; state < site.memories.size(); ++state) {
      if (state % 16 == 0 || ranges_.size() > 64) budget_.check();
      for (std::uint32_t range = 0; range < ranges_.size(); ++range) {
        const Size bin = ranges_[range].lo;
        RawEdge edge{items, state, range};
        if (instance_.fits(left, bin)) {
          site.memories.read(state, memory);
          const Packing packing = policy_.pack(memory, left, bin);
          require_thrifty(instance_, left, bin, packing);
          for (std::size_t kind = 0; kind < left.size(); ++kind) after[kind] = left[kind] - packing[kind];
          edge.items = lattice_.id(after);
          policy_.forget(memory, after);
          if (edge.items == 0) memory.clear();
          edge.state = state_of(edge.items, memory);
        }
        if (range > 0 && classes_[range - 1] == classes_[range] && edges.back().items == edge.items &&
            edges.back().state == edge.state) {
          edges.pop_back();
        }
        edges.push_back(edge);
      }
      site.starts[state + 1] = static_cast<std::uint32_t>(edges.size());
    }
    site.edges = arena_of(items).copy(edges);
    memory_.shrink(site.memories.bytes());
    site.memories = {};
  }

  void merge_level(Count level) {
    const std::vector<ConfigId>& members = levels_[level];
    const std::size_t base = sites_.size();
    graph_bytes_.push_back(level == 0 ? 0 : graph_bytes_.back());
    links_.resize(base + members.size());
    parallel_tasks(std::size_t{0}, members.size(),
                   [&](std::size_t at) { links_[base + at] = merge(members[at]); });
    for (std::size_t at = 0; at < members.size(); ++at) {
      PolicyGraph::SiteLinks& site = links_[base + at];
      const NodeId first = sites_.empty() ? 0 : sites_.back().end;
      const auto nodes = static_cast<NodeId>(site.starts.size() - 1);
      if (nodes >= kSelf - first) throw InputError("the policy has over 2^32 states");
      raw(members[at]).first = first;
      sites_.push_back({members[at], level, first, first + nodes});
      graph_bytes_.back() += PolicyGraph::bytes_for(nodes, site.links.size());
      // Skipped bins are the smallest, so if the site has loops, its first link is one.
      if (site.links[0].target != kSelf) continue;
      for (NodeId node = 0; node < nodes; ++node) {
        for (std::uint32_t link = site.starts[node]; link < site.starts[node + 1]; ++link) {
          if (site.links[link].target == kSelf) site.links[link].target = first + node;
        }
      }
    }
  }

  // States with equal successors become one node. Sorting by successors makes the numbering canonical.
  PolicyGraph::SiteLinks merge(ConfigId items) {
    budget_.check();
    RawSite& site = raw(items);
    const auto states = static_cast<std::uint32_t>(site.starts.size() - 1);
    Scratch& all = scratch_.local();
    all.links.clear();
    all.starts.assign(1, 0);
    for (std::uint32_t state = 0; state < states; ++state) {
      for (std::uint32_t at = site.starts[state]; at < site.starts[state + 1]; ++at) {
        const RawEdge& edge = site.edges[at];
        const NodeId target =
            edge.items == items ? kSelf : raw(edge.items).first + raw(edge.items).merged[edge.state];
        if (at > site.starts[state] && all.links.back().target == target &&
            classes_[all.links.back().last_range] == classes_[edge.last_range]) {
          all.links.pop_back();
        }
        all.links.push_back({target, edge.last_range});
      }
      all.starts.push_back(static_cast<std::uint32_t>(all.links.size()));
    }
    const auto links_of = [&](std::uint32_t state) {
      return std::span(all.links).subspan(all.starts[state], all.starts[state + 1] - all.starts[state]);
    };
    std::vector<std::uint32_t>& order = all.order;
    order.resize(states);
    std::iota(order.begin(), order.end(), 0);
    std::ranges::sort(order, std::ranges::lexicographical_compare, links_of);

    // The links take the place of the raw edges, which are larger and no longer needed.
    Link* const distinct = static_cast<Link*>(static_cast<void*>(site.edges.data()));
    NodeId nodes = 0;
    site.merged = arena_of(items).allocate<NodeId>(states);
    for (std::uint32_t rank = 0; rank < states; ++rank) {
      const auto links = links_of(order[rank]);
      if (rank == 0 || !std::ranges::equal(links, links_of(order[rank - 1]))) {
        std::uninitialized_copy(links.begin(), links.end(), distinct + site.starts[nodes]);
        site.starts[nodes + 1] = site.starts[nodes] + static_cast<std::uint32_t>(links.size());
        ++nodes;
      }
      site.merged[order[rank]] = nodes - 1;
    }
    return {site.starts.first(nodes + 1), {distinct, site.starts[nodes]}};
  }

  const Instance& instance_;
  const Policy& policy_;
  Budget& budget_;
  Lattice lattice_;
  std::vector<BinRange> ranges_;
  std::vector<ClassId> classes_;
  Reservation memory_;
  std::array<std::optional<Arena>, 16> arenas_;  // by level, so that they can be freed in turn
  PerThread<Scratch> scratch_;
  std::vector<std::unique_ptr<std::array<RawSite, kChunk>>> raw_;  // by configuration
  std::vector<std::vector<ConfigId>> levels_;                      // by number of items
  std::vector<PolicyGraph::Site> sites_;
  std::vector<PolicyGraph::SiteLinks> links_;
  std::vector<std::size_t> graph_bytes_;  // up to each level
};

}  // namespace

std::shared_ptr<const PolicyGraph> explore(const Instance& instance, const Policy& policy, Budget& budget) {
  if (auto graph = policy.known_graph()) return graph;
  budget.check();
  return Explorer(instance, policy, budget).run();
}

}  // namespace gridbound
