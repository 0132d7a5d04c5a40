#pragma once

#include <optional>
#include <tuple>
#include <vector>

#include "engine/model/counted.hpp"
#include "engine/ratio/gauges.hpp"

namespace gridbound {

// What OPT may put in a bin, by ascending volume.
struct Loads {
  std::vector<Packing> packings;
  std::vector<Size> volumes;
  std::vector<std::uint32_t> levels;  // each one's smallest size
  auto owned() const { return std::tie(packings, volumes, levels); }
};

// Throws InputError if there are too many.
Loads loads_of(const Instance& instance);

// All runs of a program, on a finite graph. A node knows the program's state and a span for each gauge. Where
// that decides the rules, it waits for a bin; elsewhere it forks on a cut.
struct Flowchart {
  using Index = std::uint32_t;
  static constexpr Index kNone = ~Index{0};
  static constexpr std::size_t kMaxNodes = 400'000;

  struct Knowledge {
    Index state;
    GaugeSet alive;            // those that a rule may still ask about
    Configuration remainders;  // of the items left, by the modulus
    std::vector<Span> spans;
    auto owned() const { return std::tie(remainders, spans); }
    friend bool operator<(const Knowledge& a, const Knowledge& b) {
      return std::tie(a.state, a.alive, a.spans, a.remainders) <
             std::tie(b.state, b.alive, b.spans, b.remainders);
    }
  };
  // The policy's answer to a range of bins, if it has enough items for it.
  struct Answer {
    BinRange bins;
    Index rule;  // or kNone
    Index option;
    Packing packing;
    auto owned() const { return std::tie(packing); }
  };
  struct Edge {
    Index node;  // kNone if the remainders rule it out
    Index arrival =
        kNone;  // for a node that waits: the spans just before it, which are narrower than its own
  };
  struct Case {
    Index answer;
    Index short_of;  // a size of which the policy has too few, and so packs the last; or kNone
    Edge edge;
  };
  struct Fork {
    Index gauge;
    Wide cut;
    Edge above;
    Edge below;
  };
  struct Node {
    Knowledge known;
    std::optional<Fork> fork = {};
    std::vector<Case> cases = {};
    auto owned() const { return std::tie(known, cases); }
  };

  Gauges gauges;
  Count modulus = 1;
  std::vector<Node> nodes = {};
  std::vector<Answer> answers = {};
  std::vector<std::vector<Span>> arrivals = {};
  std::vector<std::pair<Knowledge, Edge>> starts = {};  // by the scale's remainder
  auto owned() const { return std::tie(nodes, answers, arrivals, starts); }

  // Of each size, the most that the policy may have, up to its cap.
  Configuration most_left(const Knowledge& known, const Configuration& caps) const;
};

// A modulus above 1 needs fine gauges and fixed proportions. Throws InputError past a limit.
Flowchart flowchart_of(const CounterProgram& program, const Instance& instance, const Loads& loads,
                       Gauges gauges, Count modulus, Budget& budget);

// What the answer does to the counters; nothing without a rule.
const std::vector<CounterProgram::Change>& changes_of(const CounterProgram& program,
                                                      const Flowchart::Answer& answer);

}  // namespace gridbound
