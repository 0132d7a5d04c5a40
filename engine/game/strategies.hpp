#pragma once

#include <tbb/spin_mutex.h>

#include <ranges>
#include <tuple>

#include "engine/game/memo.hpp"
#include "engine/game/spelled_out.hpp"
#include "engine/model/tasks.hpp"
#include "engine/policies/policy_graph.hpp"

// Strategies out of a memo and into one. Outside a memo they hold no weights, so they suit any trial ratio.

namespace gridbound {

// The wins that can be reached from `roots`, by their items and oldest first. Each one's `place` is then its
// index there, plus 1. `cuts` gets the sizes within classes at which their answers begin.
template <class W>
auto reachable_wins(const Memo<W>& memo, const std::vector<const Win<W>*>& roots, std::vector<Size>& cuts,
                    Arena& arena, Budget& budget) {
  const Board& board = memo.board();
  const auto mark = [](const Win<W>* win) {
    std::atomic_ref(win->place).store(1, std::memory_order_relaxed);
  };
  CountedVector<std::span<const Win<W>*>> reached(board.lattice().size(), budget);
  tbb::spin_mutex cutting;
  std::ranges::for_each(roots, mark);
  for (const std::vector<ConfigId>& level : std::views::reverse(board.levels())) {
    parallel_with<std::vector<const Win<W>*>>(level, budget, [&](ConfigId items, auto& found) {
      found.clear();
      for (const Win<W>* win = memo.wins(items); win != nullptr; win = win->older) {
        if (win->place == 0) continue;
        found.push_back(win);
        for (const auto& answer : win->answers) {
          if (answer.next != nullptr) mark(answer.next);
        }
        if (win->answers.size() == board.class_count()) continue;
        const tbb::spin_mutex::scoped_lock lock(cutting);
        for (const auto& answer : win->answers) cuts.push_back(answer.bins.lo);
      }
      std::ranges::reverse(found);
      for (NodeId at = 0; at < found.size(); ++at) found[at]->place = at + 1;
      reached[items] = arena.copy(found);
    });
  }
  return reached;
}

// With one root, that is the graph's start.
template <class W>
std::shared_ptr<const PolicyGraph> export_wins(const Memo<W>& memo, const std::vector<const Win<W>*>& roots,
                                               Budget& budget) {
  const Board& board = memo.board();
  Arena arena(budget);
  std::vector<Size> cuts;
  const auto reached = reachable_wins(memo, roots, cuts, arena, budget);
  std::vector<BinRange> ranges = bin_classes(board.instance(), std::move(cuts));
  std::vector<PolicyGraph::Site> sites;
  CountedVector<NodeId> first_node(reached.size(), budget);
  NodeId nodes = 0;
  for (Count level = 0; level < std::ssize(board.levels()); ++level) {
    for (const ConfigId items : board.levels()[level]) {
      first_node[items] = std::exchange(nodes, nodes + reached[items].size());
      if (!reached[items].empty()) sites.push_back({items, level, first_node[items], nodes});
    }
  }
  const Reservation memory(budget, heap_bytes(sites) + sites.size() * sizeof(PolicyGraph::SiteLinks));
  std::vector<PolicyGraph::SiteLinks> links(sites.size());
  parallel_with<std::vector<PolicyGraph::Link>>(
      std::size_t{0}, sites.size(), budget, [&](std::size_t site, auto& all) {
        const std::span<std::uint32_t> starts =
            arena.allocate<std::uint32_t>(reached[sites[site].items].size() + 1);
        all.clear();
        starts[0] = 0;
        for (const Win<W>* win : reached[sites[site].items]) {
          for (const auto& [bins, next] : win->answers) {
            const Win<W>& target = next == nullptr ? *win : *next;
            all.push_back({first_node[target.items] + target.place - 1, range_holding(ranges, bins.hi)});
          }
          starts[win->place] = static_cast<std::uint32_t>(all.size());
        }
        links[site] = {starts, arena.copy(all)};
      });
  parallel_tasks(std::size_t{0}, reached.size(), [&](std::size_t items) {
    for (const Win<W>* win : reached[items]) win->place = 0;
  });
  return std::make_shared<PolicyGraph>(board.instance(), std::move(ranges), std::move(sites), links,
                                       nodes - 1);
}

// The sites of one level are independent.
template <class W>
void import_wins(const PolicyGraph& graph, Memo<W>& memo, const Budget& budget) {
  using Scratch = std::pair<std::vector<typename Win<W>::Answer>, ShiftCache>;
  const std::vector<PolicyGraph::Site>& sites = graph.sites();
  std::vector<const Win<W>*> wins(graph.size());
  wins[0] = memo.wins(0);
  std::vector<std::size_t> starts{0};
  for (const auto& site : sites)
    starts.push_back(starts.back() +
                     std::size_t{site.end - site.first} * memo.board().band(site.items).size());
  W* const table = memo.new_table(starts.back(), budget);
  for (SiteId first = 1, end = 1; first < sites.size(); first = end) {
    while (end < sites.size() && sites[end].level == sites[first].level) ++end;
    parallel_with<Scratch>(first, end, budget, [&](SiteId site, Scratch& scratch) {
      auto& [answers, shifts] = scratch;
      W* alpha = table + starts[site];
      for (NodeId node = sites[site].first; node < sites[site].end; ++node) {
        budget.check();
        answers.clear();
        graph.for_each_edge(node, [&](const PolicyGraph::Edge& edge) {
          answers.push_back({edge.bins, wins[edge.target]});
        });
        wins[node] = memo.add_win(sites[site].items, answers, alpha, shifts);
        alpha += memo.board().band(sites[site].items).size();
      }
    });
  }
}

// Spells the revealed game out too, as far as it is reached.
template <class W>
std::shared_ptr<const AdversaryStrategy> export_losses(
    const Memo<W>& memo, const std::vector<std::pair<ConfigId, Refutation<W>>>& roots, Budget& budget) {
  using Key = std::tuple<const Loss<W>*, ConfigId, Cell>;
  const Board& board = memo.board();
  const auto key_of = [](ConfigId items, const Refutation<W>& refutation) {
    return Key{refutation.loss, items, refutation.revealed.cell};
  };
  const auto attack_at = [&](const Key& key) {
    const auto& [loss, items, cell] = key;
    if (loss == nullptr) {
      Attack<Key> attack{items, 0, true, {board.rows().config_of(cell)}};
      if (items == 0) return attack;
      const auto move = memo.revealed().best_move(items, cell);
      attack.bin = move.bin;
      for (const ConfigId reply : board.replies(items, move.bin_class))
        attack.replies.push_back(
            {{nullptr, reply, move.next}, AdversaryStrategy::only_plan(move.next != cell)});
      return attack;
    }
    Attack<Key> attack{items, loss->bin, false};
    for (const Need<W>& need : loss->needs) attack.plans.push_back(board.rows().config_of(need.cell));
    const AdversaryStrategy::Origin* origin = loss->origins.data();
    for (const ConfigId reply : board.replies(items, board.class_of(loss->bin))) {
      const Refutation<W>& refutation = loss->replies[attack.replies.size()];
      attack.replies.push_back({key_of(reply, refutation), {origin, refutation.needs().size()}});
      origin += refutation.needs().size();
    }
    return attack;
  };
  std::vector<Key> keys;
  keys.reserve(roots.size());
  for (const auto& [items, refutation] : roots) keys.push_back(key_of(items, refutation));
  return std::make_shared<AdversaryStrategy>(board.instance(), board.choices(),
                                             spelled_out(keys, attack_at, budget), budget);
}

template <class W>
void import_losses(const AdversaryStrategy& strategy, Memo<W>& memo, const Budget& budget) {
  std::vector<Refutation<W>> imported;
  std::vector<Cell> cells;
  std::vector<Refutation<W>> replies;
  std::vector<AdversaryStrategy::Origin> origins;
  for (NodeId id = 0; id < strategy.size(); ++id) {
    if (id % 256 == 0) budget.check();
    const AdversaryStrategy::Node& node = strategy.graph()[id];
    cells.clear();
    for (const ConfigId plan : strategy.plans(id)) cells.push_back(memo.board().rows().cell_of(plan));
    if (node.revealed) {
      imported.push_back({nullptr, {cells.front(), memo.revealed().value(node.items, cells.front())}});
      continue;
    }
    replies.clear();
    origins.clear();
    strategy.for_each_reply(id, [&](NodeId target, std::span<const AdversaryStrategy::Origin> from) {
      replies.push_back(imported[target]);
      origins.insert(origins.end(), from.begin(), from.end());
    });
    imported.push_back({memo.add_loss(node.items, node.bin, cells, replies, origins)});
  }
}

}  // namespace gridbound
