#pragma once

#include <algorithm>
#include <map>
#include <vector>

#include "engine/lp/rational.hpp"
#include "engine/policies/counter_program.hpp"

namespace gridbound {

// Whole numbers from lo to hi. An end may be missing.
struct Span {
  static constexpr Wide kEndless = Wide{1} << 120U;
  Wide lo = -kEndless;
  Wide hi = kEndless;

  bool has_lo() const { return lo > -kEndless; }
  bool has_hi() const { return hi < kEndless; }
  Span operator+(Span other) const { return {has_lo() ? lo + other.lo : lo, has_hi() ? hi + other.hi : hi}; }
  Span operator&(Span other) const { return {std::max(lo, other.lo), std::min(hi, other.hi)}; }
  friend auto operator<=>(const Span& a, const Span& b) = default;
};

Rational rational_of(Wide value);

// A set of gauges, with a bit for each.
__extension__ using GaugeSet = unsigned __int128;
inline GaugeSet gauge_bit(std::size_t gauge) {
  return GaugeSet{1} << gauge;
}
inline bool has_gauge(GaugeSet set, std::size_t gauge) {
  return (set >> gauge & 1U) != 0;
}

// A sum of multiples that a program compares with constants, its cuts. They part its values into zones.
// Variables are numbered as in a Condition, but in fixed proportions the first count stands for the scale,
// and the others do not occur.
struct Gauge {
  enum class Kind {
    kSize,    // the items left of one size
    kRising,  // no bin lowers it
    kPinned,  // the rules keep it within `range`
    kFree,
    kLoose,  // one of its counters is set while it matters, so nothing is known of it
  };

  std::map<std::size_t, Wide> factors;  // with no common divisor
  std::vector<Wide> cuts;               // ascending; each is the least value of a zone
  Kind kind = Kind::kFree;
  Span range = {};
  std::vector<Wide> per_supply = {};  // its value at the start, for one of each supply
  Wide unit = 1;                      // weights are for this much of it

  bool is_one_way() const { return kind == Kind::kSize || kind == Kind::kRising; }
  bool is_threshold() const { return kind == Kind::kRising && cuts.size() == 1; }
  std::size_t zone_of(Wide value) const { return std::ranges::upper_bound(cuts, value) - cuts.begin(); }
  Span zone(std::size_t index) const {
    return Span{index == 0 ? -Span::kEndless : cuts[index - 1],
                index == cuts.size() ? Span::kEndless : cuts[index] - 1} &
           range;
  }
  // What a packing and some changes add to it. A counter that is set adds nothing.
  Wide shift(const Packing& packing, const std::vector<CounterProgram::Change>& changes) const;
  bool is_reset_by(const std::vector<CounterProgram::Change>& changes, std::size_t kinds) const;
};

// A program's conditions, as comparisons of gauges with their cuts.
struct Gauges {
  static constexpr std::size_t kMax = 128;

  struct Test {
    std::uint32_t gauge;
    Wide cut;
    bool above;  // it holds from the cut up, or else below it
  };

  std::vector<Gauge> all;  // the sizes come last
  std::size_t first_size = 0;
  std::vector<std::optional<std::vector<Test>>> tests;  // by rule; nothing if it never applies
  // The counts are a sum of multiples of these: the proportions in lowest terms, or one item of each size.
  std::vector<Configuration> supplies;
  bool in_proportions = true;
};

// With `fine`, every count of a size up to its cap is a zone of its own. Throws InputError past the limit.
Gauges gauges_of(const CounterProgram& program, const Instance& instance, bool any_proportion, bool fine);

}  // namespace gridbound
