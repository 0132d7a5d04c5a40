#pragma once

#include <absl/container/flat_hash_map.h>

#include <boost/container/small_vector.hpp>
#include <tuple>

#include "engine/game/memo.hpp"
#include "engine/model/tasks.hpp"
#include "engine/policies/policy_graph.hpp"

// Strategies out of a memo and into one. Outside a memo they hold no weights, so they suit any trial ratio.

namespace gridbound {

// Numbers what can be reached from `roots`, successors first, without recursion. `successors(key)` lists
// them, and `emit(key, ids)` gets their numbers and returns its own.
template <class Key, class Successors, class Emit>
void number_reachable(std::vector<Key> roots, Successors successors, Emit emit, Budget& budget) {
  struct Visit {
    Key key;
    decltype(successors(roots.front())) next;
    boost::container::small_vector<NodeId, 6> ids;
  };
  absl::flat_hash_map<Key, NodeId> numbers;
  Reservation memory(budget);
  std::vector<Visit> stack;
  for (const Key& root : roots) {
    if (!numbers.contains(root)) stack.push_back({root, successors(root), {}});
    while (!stack.empty()) {
      Visit& top = stack.back();
      if (top.ids.size() == top.next.size()) {
        if (numbers.size() % 256 == 0) {
          budget.check();
          memory.grow(256 * 200);
        }
        numbers[top.key] = emit(top.key, top.ids);
        stack.pop_back();
      } else if (const auto known = numbers.find(top.next[top.ids.size()]); known != numbers.end()) {
        top.ids.push_back(known->second);
      } else {
        const Key next = top.next[top.ids.size()];
        stack.push_back({next, successors(next), {}});
      }
    }
  }
}

template <class W>
std::vector<PolicyState> export_wins(std::vector<const Win<W>*> roots, Budget& budget) {
  std::vector<PolicyState> states;
  const auto successors = [](const Win<W>* win) {
    boost::container::small_vector<const Win<W>*, 6> next;
    for (const auto& answer : win->answers) {
      if (answer.next != nullptr) next.push_back(answer.next);
    }
    return next;
  };
  const auto emit = [&](const Win<W>* win, const auto& ids) {
    const auto self = static_cast<NodeId>(states.size());
    PolicyState& state = states.emplace_back(PolicyState{win->items, {}});
    state.answers.reserve(win->answers.size());
    auto id = ids.begin();
    for (const auto& [bins, next] : win->answers)
      state.answers.push_back({bins, next == nullptr ? self : *id++});
    return self;
  };
  number_reachable(std::move(roots), successors, emit, budget);
  return states;
}

// The states of one level are independent, except that those with the same items go in order.
// Returns the last.
template <class W>
const Win<W>* import_wins(const std::vector<PolicyState>& states, Memo<W>& memo, const Budget& budget) {
  if (states.empty()) return nullptr;
  std::vector<std::vector<NodeId>> by_items(memo.board().lattice().size());
  for (NodeId id = 0; id < states.size(); ++id) by_items[states[id].items].push_back(id);
  std::vector<const Win<W>*> wins(states.size());
  for (const std::vector<ConfigId>& level : memo.board().levels()) {
    parallel_blocks(std::size_t{0}, level.size(), [&](const auto& part) {
      std::vector<typename Win<W>::Answer> answers;
      std::vector<Shift> shifts;
      for (const ConfigId items : std::span(level).subspan(part.begin(), part.size())) {
        for (const NodeId id : by_items[items]) {
          budget.check();
          answers.clear();
          for (const auto& [bins, target] : states[id].answers) answers.push_back({bins, wins[target]});
          wins[id] = items == 0 ? memo.wins(0) : memo.add_win(items, answers, shifts);
        }
      }
    });
  }
  return wins.back();
}

// Spells the revealed game out too, as far as it is reached.
template <class W>
AdversaryStrategy export_losses(const Memo<W>& memo,
                                const std::vector<std::pair<ConfigId, Refutation<W>>>& roots,
                                Budget& budget) {
  using Key = std::tuple<const Loss<W>*, ConfigId, Cell>;
  const Board& board = memo.board();
  const auto key_of = [](ConfigId items, const Refutation<W>& refutation) {
    return Key{refutation.loss, items, refutation.revealed.cell};
  };
  const auto successors = [&](const Key& key) {
    const auto& [loss, items, cell] = key;
    boost::container::small_vector<Key, 3> next;
    if (loss != nullptr) {
      for (const ConfigId reply : board.replies(items, board.class_of(loss->bin))) {
        next.push_back(key_of(reply, loss->replies[next.size()]));
      }
    } else if (items != 0) {
      const auto move = memo.revealed().best_move(items, cell);
      for (const ConfigId reply : board.replies(items, move.bin_class))
        next.emplace_back(nullptr, reply, move.next);
    }
    return next;
  };

  AdversaryStrategy::Builder builder;
  std::vector<ConfigId> plans;
  const auto emit = [&](const Key& key, const auto& ids) {
    const auto& [loss, items, cell] = key;
    if (loss == nullptr) {
      const auto move =
          items == 0 ? typename RevealedGame<W>::Move{} : memo.revealed().best_move(items, cell);
      const NodeId node = builder.add_node(items, move.bin, true, std::array{board.rows().config_of(cell)});
      for (const NodeId id : ids)
        builder.add_reply(id, std::array{AdversaryStrategy::Origin{0, move.next != cell}});
      return node;
    }
    plans.clear();
    for (const Need<W>& need : loss->needs) plans.push_back(board.rows().config_of(need.cell));
    const NodeId node = builder.add_node(items, loss->bin, false, plans);
    auto origins = loss->origins;
    for (std::size_t reply = 0; reply < ids.size(); ++reply) {
      const std::size_t needs = loss->replies[reply].needs().size();
      builder.add_reply(ids[reply], origins.first(needs));
      origins = origins.subspan(needs);
    }
    return node;
  };
  std::vector<Key> keys;
  keys.reserve(roots.size());
  for (const auto& [items, refutation] : roots) keys.push_back(key_of(items, refutation));
  number_reachable(std::move(keys), successors, emit, budget);
  return {board.instance(), board.choices(), std::move(builder)};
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
