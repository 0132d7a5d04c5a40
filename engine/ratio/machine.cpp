#include "engine/ratio/machine.hpp"

#include <fmt/format.h>
#include <boost/graph/compressed_sparse_row_graph.hpp>
#include <boost/graph/strong_components.hpp>

#include <algorithm>
#include <set>

namespace gridbound {
namespace {

class MachineBuilder {
 public:
  using Index = Machine::Index;
  using Component = Machine::Component;

  MachineBuilder(Machine& machine, Budget& budget)
      : machine_(machine),
        chart_(machine.chart),
        budget_(budget),
        memory_(budget, heap_bytes(machine)),
        landings_(chart_.nodes.size(), budget) {}

  void build() {
    add_numbers();
    add_moves();
    machine_.components.push_back({Component::Kind::kStart});
    for (std::size_t at = 0; at < machine_.weighted_gauges; ++at) {
      if (machine_.gauges()[at].kind != Gauge::Kind::kLoose) machine_.components[0].weighted |= gauge_bit(at);
    }
    const std::vector<std::vector<Index>> parts = strong_parts();
    machine_.component_of.resize(chart_.nodes.size());
    for (const std::vector<Index>& nodes : parts) add_components(nodes);
    for (const auto& [known, edge] : chart_.starts) add_exits(0, edge, Machine::kNone);
    for (const std::vector<Index>& nodes : parts) connect(nodes);
    drop_shortcuts();
  }

 private:
  using Landing = std::pair<Index, Signs>;  // a node that waits, and what is known on arriving there

  void add_numbers() {
    const std::vector<Gauge>& gauges = machine_.gauges();
    // A size needs no weight of its own unless a run can stay in a zone between two cuts while using it up.
    const auto is_wide = [](const Gauge& size) { return size.cuts.back() > std::ssize(size.cuts); };
    const bool wide = std::any_of(gauges.begin() + static_cast<std::ptrdiff_t>(chart_.gauges.first_size),
                                  gauges.end(), is_wide);
    machine_.weighted_gauges = wide ? gauges.size() : chart_.gauges.first_size;
    machine_.first_cut = {0};
    for (std::size_t at = 0; at < machine_.weighted_gauges; ++at) {
      machine_.first_cut.push_back(machine_.first_cut.back() + static_cast<Index>(gauges[at].cuts.size()));
      for (std::size_t supply = 0; supply < machine_.supplies().size(); ++supply) {
        machine_.tuning.thresholds.emplace_back(-rational_of(gauges[at].per_supply[supply]) /
                                                rational_of(gauges[at].unit) /
                                                item_count(machine_.supplies()[supply]));
      }
    }
    machine_.tuning.shares = {1};
    for (const CounterProgram::Rule& rule : machine_.program->rules) {
      first_shares_.push_back(static_cast<Index>(machine_.tuning.shares.size()));
      for (std::size_t at = 0; rule.options.size() > 1 && at < rule.options.size(); ++at)
        machine_.tuning.shares.push_back(rational(rule.options[at].share, rule.total_share()));
    }
  }

  void add_moves() {
    std::map<std::tuple<Size, Size, bool>, Index> windows;
    for (const Flowchart::Answer& answer : chart_.answers) {
      Machine::Move& move = machine_.moves.emplace_back(Machine::Move{
          answer,
          windows
              .try_emplace({answer.bins.lo, answer.bins.hi, item_count(answer.packing) > 0}, windows.size())
              .first->second,
          {}});
      for (Index at = 0; at < machine_.weighted_gauges; ++at) {
        const Gauge& gauge = machine_.gauges()[at];
        const Wide shift = gauge.shift(answer.packing, changes_of(*machine_.program, answer));
        if (shift == 0) continue;
        const Rational gain = rational_of(shift) / rational_of(gauge.unit);
        move.gains.push_back({at, gain, approximate(gain)});
      }
      memory_.grow(sizeof move + heap_bytes(move));
    }
    machine_.windows = windows.size();
  }

  std::vector<Landing> landings(Flowchart::Edge edge) {
    if (edge.node == Machine::kNone) return {};
    const std::optional<Flowchart::Fork>& fork = chart_.nodes[edge.node].fork;
    if (!fork) return {{edge.node, Signs::of(chart_.arrivals[edge.arrival])}};
    if (!landings_[edge.node]) {
      std::vector<Landing> both = landings(fork->above);
      std::ranges::copy(landings(fork->below), std::back_inserter(both));
      memory_.grow(heap_bytes(both));
      landings_[edge.node] = std::move(both);
    }
    return *landings_[edge.node];
  }

  // The nodes that wait, by strongly connected part, in an order that runs keep to.
  std::vector<std::vector<Index>> strong_parts() {
    std::vector<std::pair<Index, Index>> arcs;
    for (Index id = 0; id < chart_.nodes.size(); ++id) {
      const Flowchart::Node& node = chart_.nodes[id];
      if (node.fork) arcs.insert(arcs.end(), {{id, node.fork->above.node}, {id, node.fork->below.node}});
      for (const Flowchart::Case& each : node.cases) arcs.emplace_back(id, each.edge.node);
    }
    std::erase_if(arcs, [](const auto& arc) { return arc.second == Machine::kNone; });
    using Graph = boost::compressed_sparse_row_graph<boost::directedS, boost::no_property, boost::no_property,
                                                     boost::no_property, Index, Index>;
    const Graph graph(boost::edges_are_sorted, arcs.begin(), arcs.end(),
                      static_cast<Index>(chart_.nodes.size()));
    part_of_.resize(chart_.nodes.size());
    std::vector<std::vector<Index>> parts(boost::strong_components(
        graph, boost::make_iterator_property_map(part_of_.begin(), get(boost::vertex_index, graph))));
    for (Index id = 0; id < chart_.nodes.size(); ++id) {
      if (!chart_.nodes[id].fork) parts[parts.size() - 1 - part_of_[id]].push_back(id);
    }
    std::erase_if(parts, [](const std::vector<Index>& nodes) { return nodes.empty(); });
    return parts;
  }

  Index zone_at(Index node, Index gauge) const {
    return gauge == Machine::kNone ? 0
                                   : static_cast<Index>(machine_.gauges()[gauge].zone_of(
                                         chart_.nodes[node].known.spans[gauge].hi));
  }

  // Any further gauge that crosses its cuts in the part may be on either side at any time.
  Index slider_of(const std::vector<Index>& nodes) const {
    for (Index at = 0; at < chart_.gauges.first_size; ++at) {
      const auto differs = [&](Index node) { return zone_at(node, at) != zone_at(nodes.front(), at); };
      if (machine_.gauges()[at].kind == Gauge::Kind::kFree && std::ranges::any_of(nodes, differs)) return at;
    }
    return Machine::kNone;
  }

  void add_components(const std::vector<Index>& nodes) {
    const Index slider = slider_of(nodes);
    const auto first = static_cast<Index>(machine_.components.size());
    for (const Index node : nodes) machine_.component_of[node] = first + zone_at(node, slider);
    if (slider == Machine::kNone)
      return add_component({Component::Kind::kPlain, nodes.front(), slider, 0, first}, nodes);
    const auto zones = static_cast<Index>(machine_.gauges()[slider].cuts.size() + 1);
    for (Index zone = 0; zone < zones; ++zone) {
      std::vector<Index> within = nodes;
      std::erase_if(within, [&](Index node) { return zone_at(node, slider) != zone; });
      add_component({Component::Kind::kBefore, within.empty() ? Machine::kNone : within.front(), slider, zone,
                     first + zone},
                    within);
    }
    add_component({Component::Kind::kSlide, nodes.front(), slider, 0, Machine::kNone}, nodes);
    const Signs crossing = machine_.components.back().signs | Signs{gauge_bit(slider), gauge_bit(slider)};
    for (Index zone = 0; zone < zones; ++zone) {
      machine_.components.push_back(Component(machine_.components[first + zone]));
      machine_.components.back().kind = Component::Kind::kAfter;
      if (machine_.components.back().node == Machine::kNone) continue;
      machine_.components[first + zone].exits.push_back({first + zones, crossing});
      machine_.components[first + zones].exits.push_back(
          {machine_.after_slide(first + zones, zone), crossing});
    }
  }

  void add_component(Component component, const std::vector<Index>& nodes) {
    budget_.check();
    component.signs = {~GaugeSet{0}, ~GaugeSet{0}};
    std::map<std::pair<Index, Configuration>, Index> places;
    const auto place_of = [&](Index node) {
      const Flowchart::Knowledge& known = chart_.nodes[node].known;
      return places.try_emplace({known.state, known.remainders}, places.size()).first->second;
    };
    std::set<std::tuple<Index, Index, Index>> arcs;
    const bool slides = component.kind == Component::Kind::kSlide;
    for (const Index node : nodes) {
      const Flowchart::Knowledge& known = chart_.nodes[node].known;
      component.signs = component.signs & Signs::of(known.spans);
      for (const Flowchart::Case& each : chart_.nodes[node].cases) {
        for (const auto& [target, signs] :
             each.short_of == Machine::kNone ? landings(each.edge) : std::vector<Landing>()) {
          if (part_of_[target] == part_of_[node] &&
              (slides || zone_at(target, component.slider) == component.zone))
            arcs.emplace(place_of(node), place_of(target),
                         slides ? move_in(each.answer, zone_at(node, component.slider)) : each.answer);
        }
      }
    }
    component.places = places.size();
    std::map<Index, std::size_t> mix_of;  // by rule
    for (const auto& [from, to, index] : arcs) {
      const Machine::Move& move = machine_.moves[index];
      const std::size_t options =
          move.rule == Machine::kNone ? 1 : machine_.program->rules[move.rule].options.size();
      if (component.places > 1) {
        component.arcs.push_back({from, to, index});
      } else if (options == 1) {
        component.mixes.push_back({{0, {index}}});
      } else {
        const auto [mix, fresh] = mix_of.try_emplace(move.rule, component.mixes.size());
        if (fresh) component.mixes.emplace_back();
        for (Index at = 0; fresh && at < options; ++at)
          component.mixes.back().push_back({first_shares_[move.rule] + at, {}});
        component.mixes[mix->second][move.option].moves.push_back(index);
      }
    }
    if (!nodes.empty()) add_weights(component, chart_.nodes[nodes.front()].known);
    append(machine_.components, std::move(component), memory_);
  }

  // A threshold has a weight until it is reached.
  void add_weights(Component& component, const Flowchart::Knowledge& known) const {
    for (std::size_t kind = 0; kind < machine_.kinds(); ++kind)
      component.left |= known.spans[chart_.gauges.first_size + kind].hi > 0 ? 1U << kind : 0;
    for (std::size_t at = 0; component.left != 0 && at < machine_.weighted_gauges; ++at) {
      if (has_gauge(known.alive, at) && (!machine_.gauges()[at].is_threshold() || known.spans[at].has_hi()))
        component.weighted |= gauge_bit(at);
    }
  }

  Index move_in(Index answer, Index zone) {
    const auto [entry, fresh] = sliding_moves_.try_emplace({answer, zone}, machine_.moves.size());
    if (fresh) machine_.moves.emplace_back(Machine::Move(machine_.moves[answer])).zone = zone;
    return entry->second;
  }

  void add_exits(Index component, Flowchart::Edge edge, Index part) {
    for (const auto& [target, signs] : landings(edge)) {
      if (part_of_[target] != part)
        machine_.components[component].exits.push_back({machine_.component_of[target], signs});
    }
  }

  void connect(const std::vector<Index>& nodes) {
    for (const Index node : nodes) {
      budget_.check();
      const Index entry = machine_.component_of[node];
      std::set<std::pair<Index, Index>> done;
      for (const Flowchart::Case& each : chart_.nodes[node].cases) {
        if (!done.emplace(each.edge.node, each.edge.arrival).second) continue;
        add_exits(entry, each.edge, part_of_[node]);
        if (const Component& component = machine_.components[entry]; component.slider != Machine::kNone)
          add_exits(machine_.after_slide(machine_.slide_after(entry), component.zone), each.edge,
                    part_of_[node]);
      }
    }
  }

  // A chain covers one that leaps over some of its components, unless it knows more on the way. The sign of a
  // threshold matters only where its weight ends.
  void drop_shortcuts() {
    std::vector<Component>& components = machine_.components;
    GaugeSet thresholds = 0;
    for (std::size_t at = 0; at < machine_.weighted_gauges; ++at)
      thresholds |= machine_.gauges()[at].is_threshold() ? gauge_bit(at) : 0;
    std::vector<std::vector<Landing>> all;
    for (const Component& component : components) {
      std::set<Landing> exits;
      for (const auto& [to, signs] : component.exits)
        exits.emplace(to, signs & Signs{component.weighted, component.weighted});
      append(all, {exits.begin(), exits.end()}, memory_);
    }
    for (Index from = 0; from < components.size(); ++from) {
      budget_.check();
      const auto needed = [&](Index source, const Landing& exit) {
        const GaugeSet matter = ~(thresholds & components[source].weighted & components[exit.first].weighted);
        return exit.second & Signs{matter, matter};
      };
      const auto is_shortcut = [&](const Landing& direct) {
        const auto within = [&](Signs signs) { return (signs & direct.second) == signs; };
        return std::ranges::any_of(all[from], [&](const Landing& first) {
          if (first.first == direct.first) return first.second != direct.second && within(first.second);
          if (first.first > direct.first || !within(needed(from, first))) return false;
          const std::vector<Landing>& later = all[first.first];
          auto second = std::ranges::lower_bound(later, direct.first, {}, &Landing::first);
          while (second != later.end() && second->first == direct.first &&
                 !within(needed(first.first, *second)))
            ++second;
          return second != later.end() && second->first == direct.first;
        });
      };
      components[from].exits.clear();
      for (const Landing& exit : all[from]) {
        if (!is_shortcut(exit)) components[from].exits.push_back({exit.first, exit.second});
      }
    }
  }

  Machine& machine_;
  const Flowchart& chart_;
  Budget& budget_;
  Reservation memory_;
  CountedVector<std::optional<std::vector<Landing>>> landings_;  // by node that forks
  std::vector<Index> part_of_;                                   // by node
  std::vector<Index> first_shares_;                              // by rule
  std::map<std::pair<Index, Index>, Index> sliding_moves_;
};

}  // namespace

Signs Signs::of(const std::vector<Span>& spans) {
  Signs signs;
  for (std::size_t at = 0; at < spans.size(); ++at)
    signs = signs | Signs{spans[at].has_lo() ? gauge_bit(at) : 0, spans[at].has_hi() ? gauge_bit(at) : 0};
  return signs;
}

std::vector<Machine::Successor> Machine::successors(Index id) const {
  const auto [index, level] = step(id);
  const Component& from = components[index];
  std::vector<Successor> next;
  if (level < kinds() && from.kind != Component::Kind::kStart && from.kind != Component::Kind::kSlide)
    next.push_back({this->id({from.entry, level + 1}), from.signs});
  for (const auto& [to, signs] : from.exits) next.push_back({this->id({to, level}), signs});
  return next;
}

Machine::Index Machine::slide_after(Index component) const {
  while (components[component].kind != Component::Kind::kSlide) ++component;
  return component;
}

Machine machine_of(const Instance& instance, Yardstick yardstick, bool any_proportion, CounterProgram program,
                   Budget& budget, Detail detail) {
  constexpr Wide kFewCounts = 64;
  if (instance.kinds() > CounterProgram::kMaxSizes)
    throw InputError(fmt::format("there are more than {} sizes", CounterProgram::kMaxSizes));
  if (program.proportions && (any_proportion || *program.proportions != lowest_terms(instance.counts())))
    throw InputError("its rules are for one set of proportions only");
  Machine machine{instance, yardstick, any_proportion, std::make_shared<CounterProgram>(std::move(program))};
  Wide counts = 1;
  for (const Count cap : caps_of(instance)) counts = std::min(counts * (cap + 1), kFewCounts + 1);
  machine.fine = detail.fine.value_or(counts <= kFewCounts);
  machine.loads = loads_of(instance);
  machine.chart = flowchart_of(*machine.program, instance, machine.loads,
                               gauges_of(*machine.program, instance, any_proportion, machine.fine),
                               detail.modulus, budget);
  MachineBuilder(machine, budget).build();
  return machine;
}

Machine machine_of(const Instance& instance, Yardstick yardstick, bool any_proportion,
                   PhasedStrategy strategy, Budget& budget, Detail detail) {
  Machine machine =
      machine_of(instance, yardstick, any_proportion, program_of(strategy, instance), budget, detail);
  machine.strategy = std::move(strategy);
  return machine;
}

}  // namespace gridbound
