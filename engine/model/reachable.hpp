#pragma once

#include <absl/container/flat_hash_map.h>

#include <boost/container/small_vector.hpp>
#include <vector>

#include "engine/model/budget.hpp"
#include "engine/model/types.hpp"

namespace gridbound {

// Numbers what can be reached from `roots`, successors first, without recursion. `successors(key)` lists
// edges, each with a `target`, and `emit(key, edges, ids)` gets the targets' numbers and returns its own.
template <class Key, class Successors, class Emit>
void number_reachable(const std::vector<Key>& roots, Successors successors, Emit emit, Budget& budget) {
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
        numbers[top.key] = emit(top.key, top.next, top.ids);
        stack.pop_back();
      } else if (const auto known = numbers.find(top.next[top.ids.size()].target); known != numbers.end()) {
        top.ids.push_back(known->second);
      } else {
        const Key next = top.next[top.ids.size()].target;
        stack.push_back({next, successors(next), {}});
      }
    }
  }
}

}  // namespace gridbound
