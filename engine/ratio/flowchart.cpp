#include "engine/ratio/flowchart.hpp"

#include <fmt/format.h>

#include <bit>

#include "engine/model/packings.hpp"
#include "engine/policies/phased.hpp"
#include "engine/ratio/relevance.hpp"

namespace gridbound {
namespace {

// A gauge is not of the kind that it was taken for.
struct WrongKind {
  std::size_t gauge;
  Gauge::Kind instead;
};

class FlowchartBuilder {
 public:
  using Index = Flowchart::Index;
  using Knowledge = Flowchart::Knowledge;

  FlowchartBuilder(const CounterProgram& program, const Instance& instance, const Loads& loads, Gauges gauges,
                   Count modulus, Budget& budget)
      : program_(program),
        instance_(instance),
        loads_(loads),
        caps_(caps_of(instance)),
        chart_{std::move(gauges), modulus},
        gauges_(chart_.gauges.all),
        relevance_(program, instance, chart_.gauges),
        budget_(budget),
        memory_(budget),
        edges_(budget),
        waiting_(budget),
        answer_ids_(budget) {}

  Flowchart build() {
    for (Count scale = 0; scale < chart_.modulus; ++scale) {
      const Knowledge known = at_start(scale);
      const Flowchart::Edge edge = edge_to(known);
      chart_.starts.emplace_back(known, edge);
    }
    for (Index id = 0; id < chart_.nodes.size(); ++id) {
      budget_.check();
      if (chart_.nodes[id].fork) continue;
      std::vector<Flowchart::Case> cases = cases_at(Knowledge(chart_.nodes[id].known));
      memory_.grow(heap_bytes(cases));
      chart_.nodes[id].cases = std::move(cases);
    }
    return std::move(chart_);
  }

 private:
  // The scale is at least 1, and a count in any proportion at least 0.
  Knowledge at_start(Count scale) const {
    Knowledge known{0, 0, chart_.gauges.supplies[0], {}};
    for (Count& remainder : known.remainders) remainder = remainder % chart_.modulus * scale % chart_.modulus;
    for (std::size_t at = 0; at < gauges_.size(); ++at) {
      Span& span = known.spans.emplace_back();
      if (gauges_[at].kind == Gauge::Kind::kLoose) continue;
      known.alive |= gauge_bit(at);
      const auto [least, most] = std::ranges::minmax(gauges_[at].per_supply);
      const bool is_scaled = chart_.gauges.in_proportions;
      if (least >= 0) span.lo = is_scaled ? least : 0;
      if (most <= 0) span.hi = is_scaled ? most : 0;
    }
    return known;
  }

  // Sizes come first, and of their cuts the highest.
  std::optional<std::pair<Index, Wide>> open_cut(const Knowledge& known, GaugeSet among) const {
    for (std::size_t turn = 0; turn < gauges_.size(); ++turn) {
      const auto at = static_cast<Index>((turn + chart_.gauges.first_size) % gauges_.size());
      const std::size_t zone = gauges_[at].zone_of(known.spans[at].hi);
      if (has_gauge(among, at) && zone > 0 && gauges_[at].cuts[zone - 1] > known.spans[at].lo)
        return std::pair(at, gauges_[at].cuts[zone - 1]);
    }
    return std::nullopt;
  }

  Flowchart::Edge edge_to(const Knowledge& known) {
    if (const auto found = edges_.find(known); found != edges_.end()) return found->second;
    memory_.grow(heap_bytes(known));
    budget_.check();
    return edges_[known] = new_edge_to(known);
  }

  Flowchart::Edge new_edge_to(const Knowledge& known) {
    for (std::size_t kind = 0; kind < caps_.size(); ++kind) {
      const auto [lo, hi] = known.spans[chart_.gauges.first_size + kind];
      if (lo == hi && lo % chart_.modulus != known.remainders[kind]) return {Flowchart::kNone};
    }
    GaugeSet watched = 0;
    for (std::size_t at = 0; at < gauges_.size(); ++at)
      watched |= gauges_[at].is_one_way() ? gauge_bit(at) : 0;
    if (const auto cut = open_cut(known, watched & known.alive)) return fork(known, *cut);
    const GaugeSet alive = relevance_.still_alive(known.state, known.alive, known.spans);
    if ((alive & ~watched) != 0) watched |= relevance_.consulted(known.state, known.spans);
    if (const auto cut = open_cut(known, watched & alive)) return fork(known, *cut);

    Knowledge waiting{known.state, alive, known.remainders, {}};
    for (std::size_t at = 0; at < gauges_.size(); ++at) {
      const Gauge& gauge = gauges_[at];
      const Span span = known.spans[at];
      if (has_gauge(alive, at) && (span & gauge.range) != span) throw WrongKind{at, Gauge::Kind::kFree};
      waiting.spans.push_back(
          !has_gauge(alive, at)
              ? Span()
              : (has_gauge(watched, at) ? gauge.zone(gauge.zone_of(span.hi)) : gauge.range));
    }
    const auto [entry, fresh] = waiting_.try_emplace(waiting, chart_.nodes.size());
    if (fresh) {
      memory_.grow(heap_bytes(entry->first));
      add_node({std::move(waiting)});
    }
    append(chart_.arrivals, known.spans, memory_);
    return {entry->second, static_cast<Index>(chart_.arrivals.size() - 1)};
  }

  Flowchart::Edge fork(const Knowledge& known, std::pair<Index, Wide> on) {
    Knowledge above = known;
    Knowledge below = known;
    above.spans[on.first].lo = on.second;
    below.spans[on.first].hi = on.second - 1;
    add_node({known, Flowchart::Fork{on.first, on.second, edge_to(above), edge_to(below)}});
    return {static_cast<Index>(chart_.nodes.size() - 1)};
  }

  void add_node(Flowchart::Node node) {
    if (chart_.nodes.size() == Flowchart::kMaxNodes)
      throw InputError(
          fmt::format("its runs pass more than {} different situations; use fewer sizes, states or "
                      "comparisons, or a smaller M",
                      Flowchart::kMaxNodes));
    append(chart_.nodes, std::move(node), memory_);
  }

  std::vector<Flowchart::Answer> answers_at(const Knowledge& known) const {
    const Configuration left = chart_.most_left(known, caps_);
    const auto alike = [](const Flowchart::Answer& a, const Flowchart::Answer& b) {
      return a.rule == b.rule && a.option == b.option && a.packing == b.packing;
    };
    std::vector<Flowchart::Answer> answers;
    std::size_t last = 0;  // where those of the last range start
    for (std::size_t range = 0; range < relevance_.ranges().size(); ++range) {
      const BinRange bins = relevance_.ranges()[range];
      const std::size_t first = answers.size();
      for (const Index rule : instance_.fits(left, bins.lo)
                                  ? relevance_.candidates(known.state, range, known.spans)
                                  : std::vector{Flowchart::kNone}) {
        if (rule == Flowchart::kNone)
          answers.push_back({bins, rule, 0, largest_first(instance_, left, bins.lo)});
        for (Index at = 0; rule != Flowchart::kNone && at < program_.rules[rule].options.size(); ++at) {
          answers.push_back(
              {bins, rule, at,
               cut_and_topped_up(instance_, left, bins.lo, program_.rules[rule].options[at].packing)});
        }
      }
      const auto fresh = answers.begin() + static_cast<std::ptrdiff_t>(first);
      if (!std::equal(answers.begin() + static_cast<std::ptrdiff_t>(last), fresh, fresh, answers.end(),
                      alike)) {
        last = first;
        continue;
      }
      answers.erase(fresh, answers.end());
      for (std::size_t at = last; at < first; ++at) answers[at].bins.hi = bins.hi;
    }
    return answers;
  }

  std::vector<Flowchart::Case> cases_at(const Knowledge& known) {
    std::vector<Flowchart::Case> cases;
    for (const Flowchart::Answer& answer : answers_at(known)) {
      const auto [entry, fresh] = answer_ids_.try_emplace(
          {answer.bins.lo, answer.bins.hi, answer.rule, answer.option, answer.packing},
          chart_.answers.size());
      if (fresh) append(chart_.answers, answer, memory_);
      cases.push_back({entry->second, Flowchart::kNone, edge_to(after(known, answer, false))});
      for (Index kind = 0; kind < caps_.size(); ++kind) {
        if (known.spans[chart_.gauges.first_size + kind].lo >= answer.packing[kind]) continue;
        Knowledge next = after(known, answer, true);
        next.spans[chart_.gauges.first_size + kind] = {0, 0};
        cases.push_back({entry->second, kind, edge_to(next)});
      }
    }
    return cases;
  }

  Knowledge after(Knowledge known, const Flowchart::Answer& answer, bool is_short) {
    const auto& changes = changes_of(program_, answer);
    const Packing packing = is_short ? Packing(caps_.size()) : answer.packing;
    const std::vector<Span>* const any =
        is_short ? &any_shifts(answer.bins.hi, sizes_in(chart_.most_left(known, caps_))) : nullptr;
    for (std::size_t at = 0; at < gauges_.size(); ++at) {
      if (!has_gauge(known.alive, at)) continue;
      if (gauges_[at].is_reset_by(changes, caps_.size())) throw WrongKind{at, Gauge::Kind::kLoose};
      const Wide shift = gauges_[at].shift(packing, changes);
      known.spans[at] = known.spans[at] + Span{shift, shift} + (is_short ? (*any)[at] : Span{0, 0});
      if (at >= chart_.gauges.first_size) known.spans[at] = known.spans[at] & gauges_[at].range;
    }
    for (std::size_t kind = 0; kind < caps_.size(); ++kind)
      known.remainders[kind] =
          (known.remainders[kind] + (chart_.modulus - 1) * packing[kind]) % chart_.modulus;
    if (answer.rule != Flowchart::kNone)
      known.state = program_.rules[answer.rule].options[answer.option].next;
    return known;
  }

  // By gauge: what any packing of these sizes, or none, adds to it.
  const std::vector<Span>& any_shifts(Size bin, SizeSet sizes) {
    const auto [entry, fresh] = any_shifts_.try_emplace({bin, sizes}, gauges_.size(), Span{0, 0});
    for (std::size_t load = 0; fresh && load < loads_.packings.size() && loads_.volumes[load] <= bin;
         ++load) {
      if ((sizes_in(loads_.packings[load]) & ~sizes) != 0) continue;
      for (std::size_t at = 0; at < gauges_.size(); ++at) {
        const Wide shift = gauges_[at].shift(loads_.packings[load], {});
        entry->second[at] = {std::min(entry->second[at].lo, shift), std::max(entry->second[at].hi, shift)};
      }
    }
    return entry->second;
  }

  const CounterProgram& program_;
  const Instance& instance_;
  const Loads& loads_;
  Configuration caps_;
  Flowchart chart_;
  const std::vector<Gauge>& gauges_;
  Relevance relevance_;
  Budget& budget_;
  Reservation memory_;
  CountedMap<Knowledge, Flowchart::Edge> edges_;
  CountedMap<Knowledge, Index> waiting_;
  CountedMap<std::tuple<Size, Size, Index, Index, Packing>, Index> answer_ids_;
  std::map<std::pair<Size, SizeSet>, std::vector<Span>> any_shifts_;
};

}  // namespace

Loads loads_of(const Instance& instance) {
  constexpr std::size_t kMaxLoads = 20'000;
  Loads loads{fitting_packings(instance.sizes(), instance.max_bin(), kMaxLoads)};
  if (loads.packings.size() > kMaxLoads)
    throw InputError(
        fmt::format("a bin has more than {} packings; use fewer sizes or a smaller M", kMaxLoads));
  std::ranges::stable_sort(loads.packings, {}, [&](const Packing& load) { return instance.volume(load); });
  for (const Packing& load : loads.packings) {
    loads.volumes.push_back(instance.volume(load));
    loads.levels.push_back(std::countr_zero(sizes_in(load)));
  }
  return loads;
}

Configuration Flowchart::most_left(const Knowledge& known, const Configuration& caps) const {
  Configuration left = caps;
  for (std::size_t kind = 0; kind < caps.size(); ++kind)
    left[kind] = static_cast<Count>(std::min<Wide>(caps[kind], known.spans[gauges.first_size + kind].hi));
  return left;
}

Flowchart flowchart_of(const CounterProgram& program, const Instance& instance, const Loads& loads,
                       Gauges gauges, Count modulus, Budget& budget) {
  while (true) {
    try {
      return FlowchartBuilder(program, instance, loads, gauges, modulus, budget).build();
    } catch (const WrongKind& wrong) {
      gauges.all[wrong.gauge].kind = wrong.instead;
      gauges.all[wrong.gauge].range = {};
    }
  }
}

const std::vector<CounterProgram::Change>& changes_of(const CounterProgram& program,
                                                      const Flowchart::Answer& answer) {
  static const std::vector<CounterProgram::Change> none;
  return answer.rule == Flowchart::kNone ? none : program.rules[answer.rule].options[answer.option].changes;
}

}  // namespace gridbound
