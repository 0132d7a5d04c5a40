#include "engine/ratio/relevance.hpp"

#include "engine/model/packings.hpp"

namespace gridbound {

std::optional<bool> outcome(const Gauges::Test& test, Span span) {
  if (span.lo >= test.cut) return test.above;
  return span.hi < test.cut ? std::optional(!test.above) : std::nullopt;
}

Relevance::Relevance(const CounterProgram& program, const Instance& instance, const Gauges& gauges)
    : program_(program),
      gauges_(gauges),
      ranges_(bin_classes(with_plenty(instance), program.cuts())),
      rules_at_(program.states, std::vector<std::vector<Index>>(ranges_.size())) {
  std::vector<std::vector<Index>> next(program.states);
  for (Index index = 0; index < program.rules.size(); ++index) {
    const CounterProgram::Rule& rule = program.rules[index];
    if (!gauges.tests[index]) continue;
    for (const CounterProgram::Option& option : rule.options) next[rule.state].push_back(option.next);
    for (std::size_t at = range_holding(ranges_, rule.bins.lo);
         at < ranges_.size() && ranges_[at].lo <= rule.bins.hi; ++at)
      rules_at_[rule.state][at].push_back(index);
  }
  for (Index state = 0; gauges.first_size > 0 && state < program.states; ++state) {
    std::vector<bool>& seen = leads_to_.emplace_back(program.states);
    for (std::vector<Index> open{state}; !open.empty();) {
      const Index from = open.back();
      open.pop_back();
      if (!seen[from]) open.insert(open.end(), next[from].begin(), next[from].end());
      seen[from] = true;
    }
  }
}

std::vector<Relevance::Index> Relevance::candidates(Index state, std::size_t range,
                                                    const std::vector<Span>& spans) const {
  std::vector<Index> found;
  for (const Index rule : rules_at_[state][range]) {
    const auto comes_out = [&](bool wanted) {
      return [&, wanted](const Gauges::Test& test) { return outcome(test, spans[test.gauge]) == wanted; };
    };
    if (std::ranges::any_of(*gauges_.tests[rule], comes_out(false))) continue;
    found.push_back(rule);
    if (std::ranges::all_of(*gauges_.tests[rule], comes_out(true))) return found;
  }
  found.push_back(kNoRule);
  return found;
}

// A rule that has failed for good keeps alive just one gauge that shows it.
GaugeSet Relevance::still_alive(Index state, GaugeSet alive, const std::vector<Span>& spans) const {
  GaugeSet kept = ~GaugeSet{0} << gauges_.first_size;
  if (gauges_.first_size == 0) return alive;
  std::vector<GaugeSet> reasons;
  for (Index rule = 0; rule < program_.rules.size(); ++rule) {
    if (!gauges_.tests[rule] || !leads_to_[state][program_.rules[rule].state]) continue;
    GaugeSet asked = 0;
    GaugeSet failed = 0;
    for (const Gauges::Test& test : *gauges_.tests[rule]) {
      const Gauge& gauge = gauges_.all[test.gauge];
      const bool is_fixed = gauge.factors.begin()->first >= program_.kinds &&
                            gauge.factors.rbegin()->first < 2 * program_.kinds;
      const bool for_good =
          is_fixed || gauge.kind == (test.above ? Gauge::Kind::kSize : Gauge::Kind::kRising);
      asked |= gauge_bit(test.gauge);
      if (for_good && outcome(test, spans[test.gauge]) == false) failed |= gauge_bit(test.gauge);
    }
    if ((failed & (failed - 1)) != 0) {
      reasons.push_back(failed);
    } else {
      kept |= failed == 0 ? asked : failed;
    }
  }
  for (const GaugeSet failed : reasons) {
    if ((failed & kept) == 0) kept |= failed & ~(failed - 1);
  }
  return alive & kept;
}

GaugeSet Relevance::consulted(Index state, std::vector<Span> spans) const {
  for (std::size_t at = 0; at < spans.size(); ++at)
    spans[at] = gauges_.all[at].is_one_way() ? spans[at] : Span();
  GaugeSet asked = 0;
  for (Index other = 0; other < program_.states; ++other) {
    for (std::size_t range = 0; leads_to_[state][other] && leads_to_[other][state] && range < ranges_.size();
         ++range) {
      for (const Index rule : candidates(other, range, spans)) {
        if (rule == kNoRule) continue;
        for (const Gauges::Test& test : *gauges_.tests[rule]) asked |= gauge_bit(test.gauge);
      }
    }
  }
  return asked;
}

}  // namespace gridbound
