#pragma once

#include <map>
#include <tuple>
#include <vector>

#include "engine/ratio/chain_walk.hpp"

namespace gridbound {

// The proof of an upper end, as inequalities that hold at each node of a graph that every run follows. Each
// comes from those of the node before by adding multiples. docs/ratio-certificates.md has the meaning.
struct Invariant {
  using Index = std::uint32_t;
  static constexpr Index kNone = Machine::kNone;

  // By variable: those of a gauge, with the arrears among the counters; then OPT's items left, and ALG −
  // R·OPT for each layer of weights.
  using Form = std::map<std::size_t, Rational>;
  struct Fact {
    Index form;
    Rational bound;  // the form is at most this
    auto owned() const { return std::tie(bound); }
  };
  // A form, as a sum of positive multiples of others.
  struct Sum {
    Index form;
    std::vector<std::pair<Index, Rational>> terms;
    auto owned() const { return std::tie(terms); }
  };
  // Weights in the step for which they hold.
  struct Use {
    Index weights;
    Index step;
    Index argument;  // the same for weights that differ only for gauges
  };
  struct Edge {
    Index node;  // kNone if the remainders rule it out
    Index sums;  // the list of those that it needs
  };
  struct Node {
    enum class Kind { kPass, kFork, kBin, kEnd };
    Kind kind;
    Index chart_node;  // kNone for an end, and for the starts, which follow the first
    Index level;
    Index holding;
    std::vector<Rational> bounds = {};  // by form of the holding
    Fact question = {};                 // a fork's first edge is for where this holds
    std::vector<Edge> edges = {};       // at a bin, one for each case of the chart's node
    auto owned() const { return std::tie(bounds, question, edges); }
  };
  // How an option of a rule keeps its own arrears from falling too low.
  struct Upkeep {
    Index rule;
    Index option;
    Index sum;
  };

  // The nodes as a certificate lists them: what follows a node without a bin comes before it.
  struct Listing {
    std::vector<Index> order;
    std::vector<Index> numbers;  // by node: its place in that order
  };

  std::size_t first_opt_variable = 0;
  std::vector<Form> forms;
  std::vector<Sum> sums;
  std::vector<std::vector<Index>> sum_lists;
  std::vector<std::vector<Index>> holdings;  // forms that have ALG − R·OPT
  std::vector<Fact> always;
  std::vector<Upkeep> upkeeps;
  std::vector<Node> nodes;  // the first is an end; with one layer, the only one
  std::vector<Index> starts;
  // By gauge and then by size of OPT's: the form of its negative, and its own.
  std::vector<std::array<Index, 2>> plain_forms;

  std::vector<Weights<Rational>> weights;  // in units of M
  std::vector<Use> uses;                   // in the order of a run

  auto owned() const { return std::tie(forms, sums, sum_lists, holdings, always, nodes, weights, uses); }
  const Rational& additive() const { return nodes.front().bounds.front(); }
  // Not for an end.
  const Flowchart::Knowledge& known_at(const Machine& machine, Index node) const;
  std::vector<Fact> facts_at(const Machine& machine, Index id) const;
  Listing listing() const;
};

// The walk's weights must cover every chain, with one ratio for each layer. It takes few of them.
Invariant invariant_of(const Machine& machine, ChainWalk<Rational>& walk, Budget& budget);

}  // namespace gridbound
