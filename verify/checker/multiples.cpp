#include "multiples.hpp"

#include <algorithm>
#include <tuple>

namespace gridbound::checker {
namespace {

constexpr Int kLargestModulus = 12;
constexpr Int kMostRemainders = 2'000'000;
constexpr std::size_t kMostRouteStates = 2'000'000;

using Whole = std::vector<mpz_class>;

// Follows the items left modulo a number. A count below its cap is known, and must have the remainder found.
std::set<const Machine::Move*> moves_taken(const Lines& lines, const Machine& machine, const Numbers& unit,
                                           Int modulus) {
  std::set<const Machine::Move*> taken;
  std::set<std::pair<Int, Packing>> seen;
  std::vector<std::pair<Int, Packing>> open;
  for (Int scale = 0; scale < modulus; ++scale) {
    Packing left;
    for (const Rational& count : unit) left.push_back(mpz_class(count.get_num() * scale % modulus).get_si());
    open.emplace_back(machine.starts.front(), left);
  }
  while (!open.empty()) {
    const auto [node, before] = std::move(open.back());
    open.pop_back();
    for (const Machine::Move& move : machine.moves[node]) {
      Packing left = before;
      bool agrees = true;
      for (std::size_t kind = 0; kind < left.size(); ++kind) {
        left[kind] = ((left[kind] - move.packing[kind]) % modulus + modulus) % modulus;
        agrees = agrees && (move.left[kind] == machine.caps[kind] || move.left[kind] % modulus == left[kind]);
      }
      if (!agrees) continue;
      taken.insert(&move);
      if (move.to && seen.emplace(*move.to, left).second) open.emplace_back(*move.to, left);
    }
    lines.keep(200);
  }
  lines.keep(-200 * std::ssize(seen));
  return taken;
}

// A basis of the whole combinations of some vectors, by the column of each row's first entry that is not 0.
class Echelon {
 public:
  void add(Whole row) {
    for (std::size_t column = 0; column < row.size(); ++column) {
      if (row[column] == 0) continue;
      const auto [pivot, fresh] = rows_.try_emplace(column, row);
      if (fresh) return;
      while (subtract(row, pivot->second, column), row[column] != 0) std::swap(row, pivot->second);
    }
  }

  // Equal for two vectors exactly if their difference is such a combination.
  Whole reduced(Whole vector) const {
    for (const auto& [column, row] : rows_) subtract(vector, row, column);
    return vector;
  }

 private:
  static void subtract(Whole& vector, const Whole& row, std::size_t column) {
    mpz_class times;
    mpz_fdiv_q(times.get_mpz_t(), vector[column].get_mpz_t(), row[column].get_mpz_t());
    for (std::size_t at = column; at < vector.size(); ++at) vector[at] -= times * row[at];
  }

  std::map<std::size_t, Whole> rows_;
};

// The fewest bins to the goal, from each node that can reach it.
std::map<Int, Int> bins_to(const Machine& machine, Int goal) {
  std::vector<std::vector<Int>> sources(machine.moves.size());
  for (Int node = 0; node < std::ssize(sources); ++node) {
    for (const Machine::Move& move : machine.moves[node]) {
      if (move.to) sources[*move.to].push_back(node);
    }
  }
  std::map<Int, Int> bins{{goal, 0}};
  std::vector<Int> order{goal};
  for (std::size_t at = 0; at < order.size(); ++at) {
    for (const Int source : sources[order[at]]) {
      if (bins.try_emplace(source, bins[order[at]] + 1).second) order.push_back(source);
    }
  }
  return bins;
}

}  // namespace

Numbers lowest_terms(Numbers counts) {
  mpz_class above = 0;
  mpz_class below = 1;
  for (const Rational& count : counts) {
    above = gcd(above, count.get_num());
    below = lcm(below, count.get_den());
  }
  for (Rational& count : counts) count = count * below / above;
  return counts;
}

std::string proportions_text(const Numbers& unit) {
  std::string counts;
  for (const Rational& count : unit) counts += (counts.empty() ? "" : ",") + count.get_str();
  return "in these proportions (every whole multiple of the counts " + counts + ')';
}

void check_unlisted_nodes(const Lines& lines, const Setting& setting, const Machine& machine) {
  std::vector<const Machine::Move*> doubtful;
  for (const auto& moves : machine.moves) {
    for (const Machine::Move& move : moves) {
      if (!move.to) doubtful.push_back(&move);
    }
  }
  for (Int modulus = 2; modulus <= kLargestModulus && !doubtful.empty(); ++modulus) {
    Int remainders = std::ssize(machine.moves);
    for (std::size_t kind = 0; kind < machine.caps.size(); ++kind) remainders *= modulus;
    if (remainders > kMostRemainders) break;
    const auto taken = moves_taken(lines, machine, lowest_terms(setting.counts), modulus);
    std::erase_if(doubtful, [&](const Machine::Move* move) { return !taken.contains(move); });
  }
  lines.require(doubtful.empty(), "the automaton lacks a node that it can reach");
}

// The order of the search bears only on how soon it finds the run.
void check_route(const Lines& lines, const Setting& setting, const Machine& machine,
                 const std::vector<Cycle>& cycles) {
  constexpr const char* kNone = "no run on a multiple of the counts is found to follow the family";
  lines.require(machine.end.has_value(), kNone);
  Echelon echelon;
  std::vector<Int> stops;
  for (const Cycle& cycle : cycles) {
    echelon.add({cycle.items.begin(), cycle.items.end()});
    stops.push_back(cycle.node);
  }
  const Numbers unit = lowest_terms(setting.counts);
  echelon.add({unit.begin(), unit.end()});
  stops.push_back(*machine.end);
  std::vector<std::map<Int, Int>> to_finish(stops.size());
  for (std::size_t next = stops.size(); next-- > 0;) {
    lines.keep(64 * std::ssize(machine.moves));
    const bool last = next + 1 == stops.size();
    lines.require(last || to_finish[next + 1].contains(stops[next]), kNone);
    to_finish[next] = bins_to(machine, stops[next]);
    for (auto& [node, bins] : to_finish[next]) bins += last ? 0 : to_finish[next + 1][stops[next]];
  }

  using Stop = std::tuple<std::size_t, Int, Whole>;  // the next stop, the node, and the items so far, reduced
  std::set<Stop> seen;
  std::multimap<mpz_class, const Stop*> open;
  const auto visit = [&](std::size_t next, Int node, Whole items) {
    while (next + 1 < stops.size() && stops[next] == node) ++next;
    if (!to_finish[next].contains(node)) return;
    const auto [state, fresh] = seen.emplace(next, node, echelon.reduced(std::move(items)));
    if (!fresh) return;
    lines.keep(256 + 48 * std::ssize(unit));
    mpz_class distance = to_finish[next][node];
    for (const mpz_class& count : std::get<2>(*state)) distance += abs(count);
    open.emplace(distance, &*state);
  };
  visit(0, machine.starts.front(), Whole(unit.size()));
  while (lines.require(!open.empty() && seen.size() < kMostRouteStates, kNone), open.begin()->first > 0) {
    const auto& [next, node, before] = *open.extract(open.begin()).mapped();
    for (const Machine::Move& move : machine.moves[node]) {
      Whole items = before;
      for (std::size_t kind = 0; kind < items.size(); ++kind) items[kind] -= move.packing[kind];
      if (move.to) visit(next, *move.to, std::move(items));
    }
  }
}

}  // namespace gridbound::checker
