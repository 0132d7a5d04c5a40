#pragma once

#include <memory>
#include <vector>

#include "engine/model/bins.hpp"
#include "engine/policies/policy.hpp"

namespace gridbound {

class PolicyGraph;

// Plays a policy graph, such as a solved game's strategy. Its memory is the node.
class GraphPolicy final : public Policy {
 public:
  explicit GraphPolicy(std::shared_ptr<const PolicyGraph> graph) : graph_(std::move(graph)) {}

  Memory start() const override;
  Packing pack(Memory& node, const Configuration& left, Size bin) const override;
  // Unlike other policies, a strategy may learn from a bin that it skips.
  void observe(Memory& node, Size bin) const;

  const std::vector<BinRange>& ranges() const;
  const std::shared_ptr<const PolicyGraph>& graph() const { return graph_; }

 private:
  std::shared_ptr<const PolicyGraph> graph_;
};

}  // namespace gridbound
