#include "engine/ratio/invariant.hpp"

#include <algorithm>
#include <set>

#include "engine/ratio/potentials.hpp"

namespace gridbound {
namespace {

// Unfolds the flowchart by OPT's level and by the weights that a run still needs, and then finds the least
// bounds of their potentials as longest paths.
class InvariantBuilder {
 public:
  using Index = Invariant::Index;
  using Kind = Invariant::Node::Kind;
  using WeightingIds = ChainWalk<Rational>::WeightingIds;

  InvariantBuilder(const Machine& machine, ChainWalk<Rational>& walk, Budget& budget)
      : machine_(machine),
        chart_(machine.chart),
        walk_(walk),
        budget_(budget),
        memory_(budget, heap_bytes(machine)),
        potentials_(machine, walk, made_, memory_),
        holding_ids_(budget),
        arrival_links_(budget),
        node_ids_(budget) {}

  Invariant build(const WeightingIds& weights) {
    made_.sum_lists.emplace_back();
    links_.push_back({0, {}, 0});
    // The place of the first end.
    made_.holdings.emplace_back();
    holdings_.emplace_back();
    made_.nodes.emplace_back();
    const Index first = holding_id(0, weights, 0);
    while (made_.starts.size() < chart_.starts.size()) {
      made_.starts.push_back(static_cast<Index>(made_.nodes.size()));
      made_.nodes.push_back({Kind::kPass, Invariant::kNone, 0, first,
                             std::vector<Rational>(holdings_[first].potentials.size())});
    }
    for (Index id = 1; id < made_.nodes.size(); ++id) expand(id);
    find_bounds();
    for (Invariant::Node& node : made_.nodes) {
      for (Invariant::Edge& edge : node.edges) edge.sums = links_[edge.sums].sums;
    }
    list_uses();
    return std::move(made_);
  }

 private:
  // In a slide, the run also holds the weights that it needs if this was its last crossing. They come second.
  struct Holding {
    Index step;
    WeightingIds weights;
    Index zone;
    Index last_step;
    WeightingIds last_weights;
    std::vector<Index> potentials;
    auto owned() const { return std::tie(weights, last_weights, potentials); }
  };
  // How a holding's bounds follow from those before. Until the end, an edge's `sums` is one of these; the
  // first changes nothing.
  struct Link {
    Index holding;
    std::vector<std::pair<std::size_t, Rational>> sources;  // with the loss
    Index sums;
    auto owned() const { return std::tie(sources); }
  };

  WeightingIds needed(const WeightingIds& held, Index from, const Machine::Successor& to) {
    return walk_.covered(to.step, walk_.after(held, from, to)).value();
  }

  Index holding_id(Index step, const WeightingIds& weights, Index zone) {
    const auto [entry, fresh] = holding_ids_.try_emplace({step, weights, zone}, holdings_.size());
    if (!fresh) return entry->second;
    Holding holding{step, weights, zone, step, weights, {}};
    const auto hold = [&](const WeightingIds& list, Index in_step) {
      for (const Index each : list) {
        for (Index layer = 0; layer < walk_.layers(); ++layer)
          holding.potentials.push_back(potentials_.potential_id(each + layer, in_step, zone));
      }
    };
    hold(weights, step);
    if (machine_.region(step).kind == Machine::Component::Kind::kSlide) {
      const auto [slide, level] = machine_.step(step);
      holding.last_step = machine_.id({machine_.after_slide(slide, zone), level});
      holding.last_weights = needed(
          weights, step, *std::ranges::find(walk_.next(step), holding.last_step, &Machine::Successor::step));
      hold(holding.last_weights, holding.last_step);
    }
    std::vector<Index>& forms = made_.holdings.emplace_back();
    for (const Index each : holding.potentials) forms.push_back(potentials_[each].form);
    memory_.grow(sizeof(std::vector<Index>) + heap_bytes(forms, entry->first));
    append(holdings_, std::move(holding), memory_);
    return entry->second;
  }

  // Each potential comes from its own weights if it can, so that no cycle of a slide loses anything.
  Index link_to(Index from, Index to, const std::vector<Span>& spans, bool from_last) {
    const Holding& source = holdings_[from];
    const std::size_t end = from_last ? source.potentials.size() : source.weights.size() * walk_.layers();
    const std::size_t begin =
        end - (from_last ? source.last_weights : source.weights).size() * walk_.layers();
    Link link{to, {}, static_cast<Index>(made_.sum_lists.size())};
    std::vector<Index>& sums = made_.sum_lists.emplace_back();
    for (const Index target : holdings_[to].potentials) {
      std::optional<std::pair<std::size_t, Potentials::Derivation>> best;
      for (std::size_t at = begin; at < end; ++at) {
        const auto way = potentials_.derive(source.potentials[at], target, spans);
        const bool is_own = potentials_[source.potentials[at]].weights == potentials_[target].weights;
        if (way && (!best || is_own || way->loss < best->second.loss)) best.emplace(at, *way);
        if (way && is_own) break;
      }
      link.sources.emplace_back(best.value().first, best->second.loss);
      if (best->second.sum != Invariant::kNone) sums.push_back(best->second.sum);
    }
    memory_.grow(sizeof(std::vector<Index>) + heap_bytes(sums));
    append(links_, std::move(link), memory_);
    return static_cast<Index>(links_.size() - 1);
  }

  Index link_on_arrival(Index from, Flowchart::Edge edge) {
    const auto [entry, fresh] = arrival_links_.try_emplace({from, edge.arrival}, 0);
    if (!fresh) return entry->second;
    const Holding held = holdings_[from];
    const std::vector<Span>& spans = chart_.arrivals[edge.arrival];
    const auto [component, level] = machine_.step(held.step);
    const Index entered = machine_.component_of[edge.node];
    const Machine::Component& there = machine_.components[entered];
    const bool slides = there.slider != Machine::kNone &&
                        machine_.components[component].slider != Machine::kNone &&
                        machine_.slide_after(entered) == machine_.slide_after(component);
    if (entered == component || (slides && there.zone == held.zone)) return 0;
    if (!slides) {
      const Index step = machine_.id({entered, level});
      const WeightingIds weights = needed(held.last_weights, held.last_step, {step, Signs::of(spans)});
      return entry->second = link_to(from, holding_id(step, weights, there.zone), spans, true);
    }
    const Index slide = machine_.id({machine_.slide_after(entered), level});
    const WeightingIds weights =
        slide == held.step ? held.weights : needed(held.weights, held.step, {slide, Signs::of(spans)});
    return entry->second = link_to(from, holding_id(slide, weights, there.zone), spans, false);
  }

  // A run that comes to a node that waits first finds OPT's level.
  Index node_id(Index chart_node, Index level, Index holding, bool knows_level) {
    const Flowchart::Node& node = chart_.nodes[chart_node];
    const Kind kind =
        node.fork || (!knows_level && level < machine_.kinds())
            ? Kind::kFork
            : (level == machine_.kinds() && machine_.components[machine_.component_of[chart_node]].left == 0
                   ? Kind::kPass
                   : Kind::kBin);
    const auto [entry, fresh] = node_ids_.try_emplace({chart_node, holding, kind}, made_.nodes.size());
    if (fresh) append(made_.nodes, {kind, chart_node, level, holding}, memory_);
    return entry->second;
  }

  Invariant::Edge follow(const Invariant::Node& from, Flowchart::Edge edge) {
    if (edge.node == Invariant::kNone) return {Invariant::kNone, 0};
    const Index link = chart_.nodes[edge.node].fork ? 0 : link_on_arrival(from.holding, edge);
    return {node_id(edge.node, from.level, link == 0 ? from.holding : links_[link].holding, false), link};
  }

  Invariant::Edge next_level(const Invariant::Node& from) {
    const Holding held = holdings_[from.holding];
    const Machine::Successor to = walk_.next(held.last_step).front();
    const Index holding = holding_id(to.step, needed(held.last_weights, held.last_step, to), held.zone);
    return {node_id(from.chart_node, from.level + 1, holding, false),
            link_to(from.holding, holding, chart_.nodes[from.chart_node].known.spans, true)};
  }

  // Runs share an end if they know of the same forms there.
  Invariant::Edge to_end(const Invariant::Node& from) {
    Link& link = links_.emplace_back(Link{0, {}, static_cast<Index>(made_.sum_lists.size())});
    std::vector<Index>& sums = made_.sum_lists.emplace_back();
    std::vector<Index> forms;
    for (Index layer = 0; layer < walk_.layers(); ++layer) {
      link.sources.emplace_back(layer, 0);
      sums.push_back(potentials_.final_sum(holdings_[from.holding].potentials[layer]));
      forms.push_back(made_.sums[sums.back()].form);
    }
    const auto [entry, fresh] = ends_.try_emplace(forms, ends_.empty() ? 0 : made_.nodes.size());
    if (fresh) {
      const auto holding = static_cast<Index>(entry->second == 0 ? 0 : holdings_.size());
      if (holding > 0) {
        holdings_.emplace_back();
        made_.holdings.emplace_back();
        made_.nodes.emplace_back();
      }
      made_.holdings[holding] = forms;
      made_.nodes[entry->second] = {Kind::kEnd, Invariant::kNone, static_cast<Index>(machine_.kinds()),
                                    holding, std::vector<Rational>(forms.size())};
    }
    return {entry->second, static_cast<Index>(links_.size() - 1)};
  }

  void expand(Index id) {
    budget_.check();
    Invariant::Node node = made_.nodes[id];
    if (node.kind == Kind::kEnd) return;
    if (node.kind == Kind::kPass) {
      node.edges = {node.chart_node == Invariant::kNone ? follow(node, chart_.starts[id - 1].second)
                                                        : to_end(node)};
    } else if (node.kind == Kind::kBin) {
      for (const Flowchart::Case& each : chart_.nodes[node.chart_node].cases)
        node.edges.push_back(follow(node, each.edge));
    } else if (const std::optional<Flowchart::Fork>& fork = chart_.nodes[node.chart_node].fork) {
      node.question = {made_.plain_forms[fork->gauge][0], -rational_of(fork->cut)};
      node.edges = {follow(node, fork->above), follow(node, fork->below)};
    } else {
      node.question = {made_.plain_forms[machine_.gauges().size() + node.level][0], -1};
      node.edges = {{node_id(node.chart_node, node.level, node.holding, true), 0}, next_level(node)};
    }
    memory_.grow(heap_bytes(node.edges));
    made_.nodes[id] = std::move(node);
  }

  // Whether some bound of the target rose.
  bool relax(const Invariant::Node& node, std::size_t index) {
    const Invariant::Edge edge = node.edges[index];
    const Link& link = links_[edge.sums];
    std::vector<Rational>& bounds = made_.nodes[edge.node].bounds;
    bool rose = false;
    for (std::size_t at = 0; at < made_.holdings[made_.nodes[edge.node].holding].size(); ++at) {
      const std::size_t source = edge.sums == 0 ? at : link.sources[at].first;
      reached_ = node.bounds[source];
      if (edge.sums != 0) reached_ += link.sources[at].second;
      if (node.kind == Kind::kBin) {
        reached_ += potentials_.rise(holdings_[node.holding].potentials[source], node.level,
                                     chart_.nodes[node.chart_node].cases[index],
                                     machine_.components[machine_.component_of[node.chart_node]].left);
      }
      if (at < bounds.size() && reached_ <= bounds[at]) continue;
      at < bounds.size() ? bounds[at] = reached_ : append(bounds, reached_, memory_);
      rose = true;
    }
    return rose;
  }

  // Earlier steps go first, and within one the nodes take turns.
  void find_bounds() {
    std::set<std::tuple<Index, Index, std::uint64_t, Index>> open;  // level, component, turn, node
    std::vector<bool> is_open(made_.nodes.size());
    std::uint64_t turn = 0;
    const auto reopen = [&](Index id) {
      const Invariant::Node& node = made_.nodes[id];
      if (node.kind != Kind::kEnd && !is_open[id])
        open.emplace(node.level, machine_.step(holdings_[node.holding].step).region, ++turn, id);
      is_open[id] = true;
    };
    std::ranges::for_each(made_.starts, reopen);
    while (!open.empty()) {
      budget_.check();
      const Index id = std::get<3>(open.extract(open.begin()).value());
      is_open[id] = false;
      const Invariant::Node& node = made_.nodes[id];
      for (std::size_t at = 0; at < node.edges.size(); ++at) {
        if (node.edges[at].node != Invariant::kNone && relax(node, at)) reopen(node.edges[at].node);
      }
    }
  }

  void list_uses() {
    std::set<std::pair<Index, Index>> uses;
    for (const Holding& holding : std::span(holdings_).subspan(1)) {
      for (const Index weights : holding.weights) uses.emplace(holding.step, weights);
      for (const Index weights : holding.last_weights) uses.emplace(holding.last_step, weights);
    }
    std::map<Index, Index> numbers;
    for (const auto& [step, weights] : uses) {
      const auto [entry, fresh] = numbers.try_emplace(weights, numbers.size());
      if (fresh) made_.weights.push_back(walk_.pricer(weights).prices());
      made_.uses.push_back({entry->second, step, walk_.first_of(weights)});
    }
  }

  const Machine& machine_;
  const Flowchart& chart_;
  ChainWalk<Rational>& walk_;
  Budget& budget_;
  Reservation memory_;
  Invariant made_;
  Potentials potentials_;
  std::vector<Holding> holdings_;
  std::vector<Link> links_;
  CountedMap<std::tuple<Index, WeightingIds, Index>, Index> holding_ids_;
  CountedMap<std::pair<Index, Index>, Index> arrival_links_;
  CountedMap<std::tuple<Index, Index, Kind>, Index> node_ids_;
  std::map<std::vector<Index>, Index> ends_;
  Rational reached_;
};

}  // namespace

const Flowchart::Knowledge& Invariant::known_at(const Machine& machine, Index node) const {
  const Index own = nodes[node].chart_node;
  return own == kNone ? machine.chart.starts[node - 1].first : machine.chart.nodes[own].known;
}

Invariant::Listing Invariant::listing() const {
  Listing listed{{}, std::vector<Index>(nodes.size(), kNone)};
  const auto place = [&](const auto& again, Index id) -> void {
    if (id == kNone || listed.numbers[id] != kNone) return;
    if (nodes[id].kind != Node::Kind::kBin) {
      for (const Edge& edge : nodes[id].edges) again(again, edge.node);
    }
    listed.numbers[id] = static_cast<Index>(listed.order.size());
    listed.order.push_back(id);
  };
  for (Index id = 0; id < nodes.size(); ++id) place(place, id);
  return listed;
}

std::vector<Invariant::Fact> Invariant::facts_at(const Machine& machine, Index id) const {
  const Node& node = nodes[id];
  std::vector<Fact> facts;
  const std::size_t gauges = machine.gauges().size();
  for (std::size_t at = 0; at < gauges; ++at) {
    const bool is_size = at >= machine.chart.gauges.first_size;
    const Span span =
        node.kind != Node::Kind::kEnd ? known_at(machine, id).spans[at] : (is_size ? Span{0, 0} : Span());
    if (span.has_lo() && (!is_size || span.lo > 0))
      facts.push_back({plain_forms[at][0], -rational_of(span.lo)});
    if (span.has_hi()) facts.push_back({plain_forms[at][1], rational_of(span.hi)});
  }
  for (std::size_t kind = 0; kind < node.level; ++kind) facts.push_back({plain_forms[gauges + kind][1], 0});
  if (node.kind == Node::Kind::kBin && node.level < machine.kinds())
    facts.push_back({plain_forms[gauges + node.level][0], -1});
  for (std::size_t at = 0; at < node.bounds.size(); ++at)
    facts.push_back({holdings[node.holding][at], node.bounds[at]});
  return facts;
}

Invariant invariant_of(const Machine& machine, ChainWalk<Rational>& walk, Budget& budget) {
  constexpr std::size_t kMostToThinOut = 60;
  using WeightingIds = ChainWalk<Rational>::WeightingIds;
  WeightingIds needed = walk.covered(0, walk.at_start()).value();
  for (std::size_t at = needed.size(); at-- > 0 && needed.size() <= kMostToThinOut;) {
    WeightingIds others = needed;
    others.erase(others.begin() + static_cast<std::ptrdiff_t>(at));
    if (walk.covered(0, others)) needed = std::move(others);
  }
  return InvariantBuilder(machine, walk, budget).build(needed);
}

}  // namespace gridbound
