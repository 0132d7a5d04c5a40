#pragma once

#include <absl/container/flat_hash_map.h>

#include <boost/container/small_vector.hpp>

#include "engine/game/adversary_strategy.hpp"
#include "engine/model/counted.hpp"

namespace gridbound {

// A node of an adversary whose nodes are known by keys.
template <class Key>
struct Attack {
  struct Reply {
    Key target;
    std::span<const AdversaryStrategy::Origin> origins;
  };
  ConfigId items;
  Size bin;
  bool revealed;
  boost::container::small_vector<ConfigId, 4> plans = {};
  boost::container::small_vector<Reply, 3> replies = {};
};

// All that can be reached from `roots`, successors first, without recursion.
template <class Key, class AttackAt>
AdversaryStrategy::Builder spelled_out(const std::vector<Key>& roots, AttackAt attack_at, Budget& budget) {
  struct Visit {
    Key key;
    Attack<Key> attack;
    boost::container::small_vector<NodeId, 3> ids = {};
  };
  AdversaryStrategy::Builder builder;
  absl::flat_hash_map<Key, NodeId> numbers;
  Reservation memory(budget);
  CountedVector<Visit> stack(budget);
  for (const Key& root : roots) {
    if (!numbers.contains(root)) stack.push_back({root, attack_at(root)});
    while (!stack.empty()) {
      auto& [key, attack, ids] = stack.back();
      if (ids.size() < attack.replies.size()) {
        const Key next = attack.replies[ids.size()].target;
        const auto known = numbers.find(next);
        known != numbers.end() ? ids.push_back(known->second) : stack.push_back({next, attack_at(next)});
        continue;
      }
      if (numbers.size() % 256 == 0) {
        budget.check();
        // The graph that is made of the builder is as large.
        memory.cover(2 * builder.bytes() + growing_table_bytes(numbers));
      }
      numbers[key] = builder.add_node(attack.items, attack.bin, attack.revealed,
                                      {attack.plans.data(), attack.plans.size()});
      for (std::size_t at = 0; at < ids.size(); ++at) builder.add_reply(ids[at], attack.replies[at].origins);
      stack.pop_back();
    }
  }
  return builder;
}

}  // namespace gridbound
