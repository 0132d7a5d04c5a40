#include "engine/ratio/multiples.hpp"

#include <algorithm>
#include <deque>
#include <map>
#include <numeric>
#include <set>
#include <span>

namespace gridbound {
namespace {

// The checker has the same two limits, and a higher one for routes.
constexpr Count kLargestModulus = 12;
constexpr std::size_t kMostRemainders = 2'000'000;
constexpr std::size_t kMostRouteStates = 50'000;

std::vector<bool> reached_modulo(const Automaton& automaton, const Configuration& counts, Count modulus,
                                 Budget& budget) {
  Reservation memory(budget);
  std::vector<bool> reached(automaton.nodes.size());
  std::set<std::pair<NodeId, Configuration>> seen;
  std::vector<std::pair<NodeId, Configuration>> open;
  const auto visit = [&](NodeId node, Configuration left) {
    for (std::size_t kind = 0; kind < left.size(); ++kind) {
      left[kind] = (left[kind] % modulus + modulus) % modulus;
      const Count known = automaton.nodes[node].left[kind];
      if (known < automaton.caps[kind] && known % modulus != left[kind]) return;
    }
    if (!seen.emplace(node, left).second) return;
    memory.grow(4 * sizeof left);
    reached[node] = true;
    open.emplace_back(node, std::move(left));
  };
  for (Count scale = 0; scale < modulus; ++scale) {
    Configuration left = counts;
    for (Count& count : left) count *= scale;
    visit(automaton.starts.front(), left);
  }
  while (!open.empty()) {
    budget.check();
    const auto [node, left] = std::move(open.back());
    open.pop_back();
    for (const Automaton::Answer& answer : automaton.nodes[node].answers) {
      for (const NodeId target : answer.targets) visit(target, without(left, answer.packing));
    }
  }
  return reached;
}

void keep_only(const std::vector<bool>& kept, Automaton& automaton) {
  std::vector<NodeId> renumbered;
  std::vector<Automaton::Node> nodes;
  for (NodeId id = 0; id < kept.size(); ++id) {
    renumbered.push_back(static_cast<NodeId>(nodes.size()));
    if (kept[id]) nodes.push_back(std::move(automaton.nodes[id]));
  }
  const auto renumber = [&](std::vector<NodeId>& ids) {
    std::erase_if(ids, [&](NodeId id) { return !kept[id]; });
    for (NodeId& id : ids) id = renumbered[id];
  };
  for (Automaton::Node& node : nodes) {
    for (Automaton::Answer& answer : node.answers) renumber(answer.targets);
  }
  renumber(automaton.starts);
  automaton.nodes = std::move(nodes);
}

// By the number of stops passed, and by node: the fewest bins that finish a route, or −1.
std::vector<std::vector<int>> bins_to_finish(const Automaton& automaton, const std::vector<NodeId>& stops) {
  std::vector<std::vector<NodeId>> sources(automaton.nodes.size());
  NodeId end = 0;
  for (NodeId id = 0; id < automaton.nodes.size(); ++id) {
    if (item_count(automaton.nodes[id].left) == 0) end = id;
    for (const Automaton::Answer& answer : automaton.nodes[id].answers) {
      for (const NodeId target : answer.targets) sources[target].push_back(id);
    }
  }
  std::vector<std::vector<int>> bins(stops.size() + 1, std::vector<int>(sources.size(), -1));
  for (std::size_t passed = bins.size(); passed-- > 0;) {
    const NodeId goal = passed == stops.size() ? end : stops[passed];
    bins[passed][goal] = passed == stops.size() ? (item_count(automaton.nodes[end].left) == 0 ? 0 : -1)
                                                : bins[passed + 1][goal];
    if (bins[passed][goal] < 0) continue;
    for (std::deque<NodeId> open{goal}; !open.empty(); open.pop_front()) {
      for (const NodeId source : sources[open.front()]) {
        if (bins[passed][source] < 0)
          bins[passed][open.emplace_back(source)] = bins[passed][open.front()] + 1;
      }
    }
  }
  return bins;
}

}  // namespace

Configuration lowest_terms(Configuration counts) {
  const Count divisor = std::accumulate(counts.begin(), counts.end(), Count{0},
                                        [](Count a, Count b) { return std::gcd(a, b); });
  for (Count& count : counts) count /= divisor;
  return counts;
}

bool drop_nodes_off_multiples(Automaton& automaton, const Configuration& counts, Budget& budget) {
  const std::size_t before = automaton.nodes.size();
  for (Count modulus = 2; modulus <= kLargestModulus; ++modulus) {
    Wide remainders = automaton.nodes.size();
    for (std::size_t kind = 0; kind < counts.size(); ++kind) remainders *= modulus;
    if (remainders > kMostRemainders) break;
    keep_only(reached_modulo(automaton, lowest_terms(counts), modulus, budget), automaton);
  }
  return automaton.nodes.size() < before;
}

// Euclid's algorithm on each column in turn.
IntegerSpan::IntegerSpan(const std::vector<Configuration>& generators, std::size_t kinds)
    : kinds_(kinds), generators_(generators.size()) {
  std::vector<Vector> rest;
  for (const Configuration& generator : generators) {
    Vector& row = rest.emplace_back(generator.begin(), generator.end());
    row.resize(kinds + generators_);
    row[kinds + rest.size() - 1] = 1;
  }
  for (std::size_t column = 0; column < kinds && !rest.empty(); ++column) {
    Vector& pivot = rest.front();
    for (Vector& other : std::span(rest).subspan(1)) {
      while (other[column] != 0) {
        const mpz_class times = pivot[column] == 0 ? mpz_class(0) : mpz_class(other[column] / pivot[column]);
        for (std::size_t at = 0; at < other.size(); ++at) other[at] -= times * pivot[at];
        if (other[column] != 0) std::swap(pivot, other);
      }
    }
    if (pivot[column] == 0) continue;
    rows_.emplace_back(column, std::move(pivot));
    rest.erase(rest.begin());
  }
}

IntegerSpan::Vector IntegerSpan::residue(Vector vector) const {
  mpz_class times;
  for (const auto& [column, row] : rows_) {
    mpz_fdiv_q(times.get_mpz_t(), vector[column].get_mpz_t(), row[column].get_mpz_t());
    for (std::size_t at = 0; at < vector.size() && times != 0; ++at) vector[at] -= times * row[at];
  }
  return vector;
}

IntegerSpan::Vector IntegerSpan::multiples(Vector vector) const {
  vector.resize(kinds_ + generators_);
  vector = residue(std::move(vector));
  vector.erase(vector.begin(), vector.begin() + static_cast<std::ptrdiff_t>(kinds_));
  for (mpz_class& times : vector) times = -times;
  return vector;
}

// Best first: near the end, and with a small residue.
std::optional<Route> find_route(const Automaton& automaton, const std::vector<NodeId>& stops,
                                const IntegerSpan& span, const Configuration& wanted, Budget& budget) {
  using State = std::tuple<std::size_t, NodeId, IntegerSpan::Vector>;  // stops passed, node, residue
  using Way = std::pair<const State*, const Automaton::Answer*>;
  const std::vector<std::vector<int>> to_finish = bins_to_finish(automaton, stops);
  Reservation memory(budget);
  std::map<State, Way> came_by;
  std::multimap<mpz_class, const State*> open;
  const auto visit = [&](std::size_t passed, NodeId node, const IntegerSpan::Vector& residue, Way way) {
    while (passed < stops.size() && stops[passed] == node) ++passed;
    if (to_finish[passed][node] < 0) return;
    const auto [entry, fresh] = came_by.try_emplace({passed, node, residue}, way);
    if (!fresh) return;
    memory.grow(256 + 48 * residue.size());
    mpz_class distance = to_finish[passed][node];
    for (const mpz_class& each : residue) distance += abs(each);
    open.emplace(distance, &entry->first);
  };
  for (const NodeId start : automaton.starts)
    visit(0, start, span.residue({wanted.begin(), wanted.end()}), {});
  while (!open.empty() && open.begin()->first > 0 && came_by.size() < kMostRouteStates) {
    budget.check();
    const State* const state = open.extract(open.begin()).mapped();
    const auto& [passed, node, residue] = *state;
    for (const Automaton::Answer& answer : automaton.nodes[node].answers) {
      IntegerSpan::Vector left = residue;
      for (std::size_t kind = 0; kind < left.size(); ++kind) left[kind] -= answer.packing[kind];
      left = span.residue(std::move(left));
      for (const NodeId target : answer.targets) visit(passed, target, left, {state, &answer});
    }
  }
  if (open.empty() || open.begin()->first > 0) return std::nullopt;
  Route route(stops.size() + 1);
  for (Way way = came_by.at(*open.begin()->second); way.first != nullptr; way = came_by.at(*way.first))
    route[std::get<0>(*way.first)].push_back(way.second);
  for (auto& part : route) std::ranges::reverse(part);
  return route;
}

}  // namespace gridbound
