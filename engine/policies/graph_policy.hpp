#pragma once

#include <memory>
#include <vector>

#include "engine/model/bins.hpp"
#include "engine/policies/policy.hpp"

namespace gridbound {

// Plays a policy graph, such as a solved game's strategy. Its memory is the node.
class GraphPolicy final : public Policy {
 public:
  explicit GraphPolicy(std::shared_ptr<const PolicyGraph> graph) : graph_(std::move(graph)) {}

  Memory start() const override;
  Packing pack(Memory& node, const Configuration& left, Size bin) const override;
  void on_skipped_bin(Memory& node, Size bin) const override;
  bool by_class() const override { return true; }
  bool keeps_contract() const override { return true; }
  std::vector<Size> extra_cuts() const override;
  std::shared_ptr<const PolicyGraph> known_graph() const override { return graph_; }

 private:
  std::shared_ptr<const PolicyGraph> graph_;
};

}  // namespace gridbound
