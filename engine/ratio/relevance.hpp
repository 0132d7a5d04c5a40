#pragma once

#include <vector>

#include "engine/ratio/gauges.hpp"

namespace gridbound {

// Whether the test holds throughout the span, fails throughout, or neither.
std::optional<bool> outcome(const Gauges::Test& test, Span span);

// Which rules and gauges can still matter, given the spans of the gauges that move one way.
class Relevance {
 public:
  using Index = std::uint32_t;
  static constexpr Index kNoRule = ~Index{0};

  Relevance(const CounterProgram& program, const Instance& instance, const Gauges& gauges);

  // No rule's range starts or ends within one of these, and the same packings fit all its bins.
  const std::vector<BinRange>& ranges() const { return ranges_; }
  // The rules that may be the first to apply, in order. The last is kNoRule unless one surely does.
  std::vector<Index> candidates(Index state, std::size_t range, const std::vector<Span>& spans) const;
  // Of those `alive`, the gauges that a rule may ask about later in the run.
  GaugeSet still_alive(Index state, GaugeSet alive, const std::vector<Span>& spans) const;
  // The gauges that a rule may ask about before a one-way gauge changes its zone, or the state does for good.
  GaugeSet consulted(Index state, std::vector<Span> spans) const;

 private:
  const CounterProgram& program_;
  const Gauges& gauges_;
  std::vector<BinRange> ranges_;
  std::vector<std::vector<std::vector<Index>>> rules_at_;  // by state and range
  std::vector<std::vector<bool>> leads_to_;                // by two states
};

}  // namespace gridbound
