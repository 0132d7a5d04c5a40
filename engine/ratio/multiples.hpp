#pragma once

#include <optional>
#include <vector>

#include "engine/lp/rational.hpp"
#include "engine/ratio/automaton.hpp"

// "At every scale, in these proportions" means the whole multiples of the counts in lowest terms. An
// automaton also has runs that need a remainder which no multiple leaves, and those must not count.

namespace gridbound {

Configuration lowest_terms(Configuration counts);

// Drops the nodes that the remainders modulo some small number keep every multiple from reaching. Returns
// whether there were any.
bool drop_nodes_off_multiples(Automaton& automaton, const Configuration& counts, Budget& budget);

// The vectors that are sums of whole multiples, of either sign, of some given ones.
class IntegerSpan {
 public:
  using Vector = std::vector<mpz_class>;

  IntegerSpan(const std::vector<Configuration>& generators, std::size_t kinds);

  // The same for all vectors whose difference lies in the span, and zero for those in it.
  Vector residue(Vector vector) const;
  // How many of each generator make a vector of the span.
  Vector multiples(Vector vector) const;

 private:
  std::size_t kinds_;
  std::size_t generators_;
  // In echelon form, each with its pivot's place, and followed by the multiples that make it.
  std::vector<std::pair<std::size_t, Vector>> rows_;
};

// A run of an automaton from a start to the end, in parts: up to each of some nodes, and then the rest.
// It is the run on exactly one instance, the items that it packs.
using Route = std::vector<std::vector<const Automaton::Answer*>>;

// A route by the `stops` in order, whose items less `wanted` lie in the span. Nothing if a bounded search
// finds none.
std::optional<Route> find_route(const Automaton& automaton, const std::vector<NodeId>& stops,
                                const IntegerSpan& span, const Configuration& wanted, Budget& budget);

}  // namespace gridbound
