#include "engine/policies/graph_policy.hpp"

#include "engine/policies/policy_graph.hpp"

namespace gridbound {

Memory GraphPolicy::start() const {
  return {graph_->root()};
}

Packing GraphPolicy::pack(Memory& node, const Configuration& left, Size bin) const {
  observe(node, bin);
  return without(left, graph_->items(static_cast<NodeId>(node[0])));
}

void GraphPolicy::observe(Memory& node, Size bin) const {
  node[0] = graph_->next(static_cast<NodeId>(node[0]), bin);
}

const std::vector<BinRange>& GraphPolicy::ranges() const {
  return graph_->ranges();
}

}  // namespace gridbound
