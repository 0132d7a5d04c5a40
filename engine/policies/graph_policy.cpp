#include "engine/policies/graph_policy.hpp"

#include "engine/policies/policy_graph.hpp"

namespace gridbound {

Memory GraphPolicy::start() const {
  return {graph_->root()};
}

Packing GraphPolicy::pack(Memory& node, const Configuration& left, Size bin) const {
  on_skipped_bin(node, bin);
  return without(left, graph_->items(static_cast<NodeId>(node[0])));
}

void GraphPolicy::on_skipped_bin(Memory& node, Size bin) const {
  node[0] = graph_->next(static_cast<NodeId>(node[0]), bin);
}

std::vector<Size> GraphPolicy::extra_cuts() const {
  std::vector<Size> cuts;
  for (const BinRange& range : graph_->ranges()) cuts.push_back(range.lo);
  return cuts;
}

}  // namespace gridbound
