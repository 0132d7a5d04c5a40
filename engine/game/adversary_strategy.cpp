#include "engine/game/adversary_strategy.hpp"

#include <optional>

namespace gridbound {

NodeId AdversaryStrategy::Builder::add_node(ConfigId items, Size bin, bool revealed,
                                            std::span<const ConfigId> plans) {
  nodes_.push_back({items, bin, revealed, plans_.size(), plans.size()});
  plans_.insert(plans_.end(), plans.begin(), plans.end());
  return static_cast<NodeId>(nodes_.size() - 1);
}

void AdversaryStrategy::Builder::add_reply(NodeId target, std::span<const Origin> origins) {
  edges_.emplace_back(nodes_.size() - 1, target);
  first_origins_.push_back(origins_.size());
  origins_.insert(origins_.end(), origins.begin(), origins.end());
}

std::size_t AdversaryStrategy::Builder::bytes() const {
  return nodes_.capacity() * sizeof(Node) + plans_.capacity() * sizeof(ConfigId) + edges_.capacity() * 16 +
         origins_.capacity() * sizeof(Origin);
}

AdversaryStrategy::AdversaryStrategy(Instance instance, Choices replies, Builder built)
    : instance_(std::move(instance)),
      replies_(replies),
      bytes_(built.bytes()),
      graph_(boost::edges_are_sorted, built.edges_.begin(), built.edges_.end(), built.first_origins_.begin(),
             static_cast<NodeId>(built.nodes_.size())),
      plans_(std::move(built.plans_)),
      origins_(std::move(built.origins_)) {
  for (NodeId node = 0; node < size(); ++node) graph_[node] = built.nodes_[node];
  if (instance_.min_bin_binds()) list_closings();
}

// With a least bin size, exact bins may not exist, and the cheapest packing is looked up.
void AdversaryStrategy::list_closings() {
  const Lattice lattice(instance_);
  const std::vector<BinRange> classes = bin_classes(instance_);
  closings_.resize(lattice.size());
  for (ConfigId items = 1; items < lattice.size(); ++items) {
    if (items % 64 == 0) Budget::check_watched();
    Closing& best = closings_[items] = {std::numeric_limits<Cost>::max(), 0, 0};
    for (const BinRange& bins : classes) {
      for_each_packing(instance_, lattice.items(items), bins.lo, Choices::kThrifty,
                       [&](const Packing& packing) {
                         const ConfigId rest = items - lattice.id(packing);
                         if (rest != items && closings_[rest].cost + bins.lo < best.cost)
                           best = {closings_[rest].cost + bins.lo, bins.lo, rest};
                       });
    }
  }
}

Bins AdversaryStrategy::closing_bins(NodeId node) const {
  Bins bins;
  if (!closings_.empty()) {
    for (ConfigId left = plans(node).front(); left != 0; left = closings_[left].rest)
      bins.add(1, closings_[left].bin);
    return bins;
  }
  const Configuration left = Lattice(instance_).items(plans(node).front());
  for (std::size_t kind = left.size(); kind-- > 0;) bins.add(left[kind], instance_.sizes()[kind]);
  return bins;
}

// Dinkelbach's iteration again, this time for a lightest path.
Ratio AdversaryStrategy::guarantee() const {
  struct Costs {
    Cost alg;
    Cost opt;
  };
  const Lattice lattice(instance_);
  for (Ratio trial(1, 1);;) {
    const auto weight = [&](const Costs& costs) {
      return Wide{trial.denominator()} * costs.alg - Wide{trial.numerator()} * costs.opt;
    };
    std::vector<std::optional<Costs>> lightest(plans_.size());
    for (NodeId id = 0; id < size(); ++id) {
      const Node& node = graph_[id];
      if (node.items == 0)
        lightest[node.first_plan] = {0, closings_.empty() ? instance_.volume(lattice.items(plans(id).front()))
                                                          : closings_[plans(id).front()].cost};
      for_each_reply(id, [&](NodeId target, std::span<const Origin> origins) {
        for (std::size_t plan = 0; plan < origins.size(); ++plan) {
          Costs costs = lightest[graph_[target].first_plan + plan].value();
          costs.alg += graph_[target].items == node.items ? 0 : node.bin;
          costs.opt += origins[plan].pays ? node.bin : 0;
          std::optional<Costs>& best = lightest[node.first_plan + origins[plan].plan];
          if (!best || weight(costs) < weight(*best)) best = costs;
        }
      });
    }
    const Costs whole = lightest[graph_[root()].first_plan].value();
    const Ratio reached = instance_.ratio(whole.alg, whole.opt);
    if (reached == trial) return trial;
    trial = reached;
  }
}

}  // namespace gridbound
