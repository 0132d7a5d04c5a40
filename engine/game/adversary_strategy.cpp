#include "engine/game/adversary_strategy.hpp"

#include <cassert>
#include <optional>
#include <tuple>

#include "engine/game/spelled_out.hpp"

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
  return heap_bytes(nodes_, plans_, edges_, first_origins_, origins_);
}

AdversaryStrategy::AdversaryStrategy(Instance instance, Choices replies, Builder built, const Budget& budget)
    : instance_(std::move(instance)),
      replies_(replies),
      bytes_(built.bytes()),
      graph_(boost::edges_are_sorted, built.edges_.begin(), built.edges_.end(), built.first_origins_.begin(),
             static_cast<NodeId>(built.nodes_.size())),
      plans_(std::move(built.plans_)),
      origins_(std::move(built.origins_)) {
  for (NodeId node = 0; node < size(); ++node) graph_[node] = built.nodes_[node];
  if (instance_.min_bin_binds()) list_closings(budget);
}

// With a least bin size, exact bins may not exist, and the cheapest packing is looked up.
void AdversaryStrategy::list_closings(const Budget& budget) {
  const Lattice lattice(instance_);
  const std::vector<BinRange> classes = bin_classes(instance_);
  closings_.resize(lattice.size());
  for (ConfigId items = 1; items < lattice.size(); ++items) {
    if (items % 64 == 0) budget.check();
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

// The first of the bins in which OPT's items cost least. Where they exist, those are exact, the largest
// first.
AdversaryStrategy::Closing AdversaryStrategy::closing(const Lattice& lattice, ConfigId left) const {
  if (!closings_.empty() || left == 0) return left == 0 ? Closing{} : closings_[left];
  Configuration items = lattice.items(left);
  const Cost cost = instance_.volume(items);
  std::size_t kind = items.size() - 1;
  while (items[kind] == 0) --kind;
  --items[kind];
  return {cost, instance_.sizes()[kind], lattice.id(items)};
}

Bins AdversaryStrategy::closing_bins(NodeId node) const {
  const Lattice lattice(instance_);
  Bins bins;
  for (ConfigId left = plans(node).front(); left != 0; left = closing(lattice, left).rest)
    bins.add(1, closing(lattice, left).bin);
  return bins;
}

// It goes on as if against a reasonable algorithm whose items are no worse: no more of them, and no more
// large ones. By the exchange in docs/method.md such a reply always exists, and the real algorithm pays no
// less. If the imagined one finishes first, the closing bins follow, and then bins of size M.
AdversaryStrategy AdversaryStrategy::against_every_reply(Budget& budget) const {
  assert(replies_ == Choices::kReasonable);
  // The real items, the imagined node, and OPT's items once that node has none.
  using Key = std::tuple<ConfigId, NodeId, ConfigId>;
  constexpr NodeId kFinished = ~NodeId{0};
  const Lattice lattice(instance_);
  const auto key_of = [&](ConfigId items, NodeId node) {
    return graph_[node].items == 0 ? Key{items, kFinished, plans(node).front()} : Key{items, node, 0};
  };
  const auto answer = [&](NodeId node, ConfigId rest) {
    const Configuration real = lattice.items(rest);
    std::optional<Attack<Key>::Reply> chosen;
    for_each_reply(node, [&](NodeId target, std::span<const Origin> origins) {
      const Configuration imagined = lattice.items(graph_[target].items);
      const bool no_worse = item_count(imagined) <= item_count(real) && imagined[1] <= real[1];
      if (no_worse && (!chosen || imagined == real)) chosen = {key_of(rest, target), origins};
    });
    return chosen.value();
  };
  const auto attack_at = [&](const Key& key) {
    const auto [items, node, plan] = key;
    const bool finished = node == kFinished;
    const Closing next = plan == 0 ? Closing{0, instance_.max_bin(), 0} : closing(lattice, plan);
    Attack<Key> attack{items, items == 0 ? 0 : next.bin, true, {plan}};
    if (!finished)
      attack = {items,
                items == 0 ? 0 : graph_[node].bin,
                graph_[node].revealed,
                {plans(node).begin(), plans(node).end()}};
    if (items == 0) return attack;
    for (const Packing& packing : packings(instance_, lattice.items(items), attack.bin)) {
      const ConfigId rest = items - lattice.id(packing);
      attack.replies.push_back(finished
                                   ? Attack<Key>::Reply{{rest, kFinished, next.rest}, only_plan(plan != 0)}
                                   : answer(node, rest));
    }
    return attack;
  };
  return {instance_, Choices::kThrifty,
          spelled_out(std::vector{key_of(lattice.full(), root())}, attack_at, budget), budget};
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
      if (node.items == 0) lightest[node.first_plan] = {0, closing(lattice, plans(id).front()).cost};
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
