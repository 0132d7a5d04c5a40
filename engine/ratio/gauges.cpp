#include "engine/ratio/gauges.hpp"

#include <fmt/format.h>

#include <utility>

namespace gridbound {
namespace {

using Factors = std::map<std::size_t, Wide>;

Wide absolute(Wide value) {
  return value < 0 ? -value : value;
}

class GaugeFinder {
 public:
  GaugeFinder(const CounterProgram& program, const Instance& instance, bool any_proportion)
      : program_(program),
        kinds_(instance.kinds()),
        caps_(caps_of(instance)),
        any_proportion_(any_proportion) {
    found_.in_proportions = !any_proportion;
    found_.supplies.assign(any_proportion ? kinds_ : 1,
                           any_proportion ? Configuration(kinds_) : lowest_terms(instance.counts()));
    for (std::size_t kind = 0; any_proportion && kind < kinds_; ++kind) found_.supplies[kind][kind] = 1;
  }

  Gauges find(bool fine) {
    // The first pass only numbers the gauges, so that the sizes can follow them.
    for (const CounterProgram::Rule& rule : program_.rules) {
      for (const Condition& condition : rule.when) {
        const auto [factors, cut, above] = comparison_of(condition);
        if (!factors.empty() && (factors.size() > 1 || factors.begin()->first >= kinds_)) gauge_id(factors);
      }
    }
    found_.first_size = found_.all.size();
    for (std::size_t kind = 0; kind < kinds_; ++kind) gauge_id({{kind, 1}});
    for (const CounterProgram::Rule& rule : program_.rules) found_.tests.push_back(tests_of(rule));
    for (std::size_t kind = 0; kind < kinds_; ++kind) fill_cuts(kind, fine);
    for (Gauge& gauge : found_.all) complete(gauge);
    return std::move(found_);
  }

 private:
  struct Comparison {
    Factors factors;
    Wide cut;
    bool above;
  };

  // The least and the most that a rule adds to the counters' part.
  Span counter_shifts(const Factors& factors) const {
    Span shifts{0, 0};
    if (factors.rbegin()->first < 2 * kinds_) return shifts;
    const Gauge gauge{factors};
    for (const CounterProgram::Rule& rule : program_.rules) {
      for (const CounterProgram::Option& option : rule.options) {
        const Wide shift = gauge.shift(Packing(kinds_), option.changes);
        shifts = {std::min(shifts.lo, shift), std::max(shifts.hi, shift)};
      }
    }
    return shifts;
  }

  bool never_falls(const Factors& factors) const {
    return counter_shifts(factors).lo == 0 && std::ranges::all_of(factors, [&](const auto& term) {
             return term.first >= kinds_ || term.second < 0;
           });
  }

  // A gauge that moves one way is turned so that it rises, unless it is a size.
  Comparison comparison_of(const Condition& condition) const {
    Factors factors;
    for (const auto& [variable, factor] : condition.factors) {
      const bool is_count = variable >= kinds_ && variable < 2 * kinds_;
      if (is_count && !any_proportion_) {
        factors[kinds_] += Wide{factor} * found_.supplies[0][variable - kinds_];
      } else if (!is_count || caps_[variable - kinds_] > 0) {
        factors[variable] = factor;
      }
    }
    std::erase_if(factors, [](const auto& term) { return term.second == 0; });
    if (factors.empty()) return {{}, 0, condition.constant >= 0};
    Wide divisor = 0;
    for (const auto& term : factors) {
      for (Wide rest = absolute(term.second); rest != 0;) divisor = std::exchange(rest, divisor % rest);
    }
    Factors opposite;
    for (auto& [variable, factor] : factors) opposite[variable] = -(factor /= divisor);
    const Wide cut = (condition.constant % divisor < 0 ? 1 : 0) - condition.constant / divisor;
    const bool is_size = factors.size() == 1 && factors.begin()->first < kinds_;
    const bool stays = is_size || never_falls(factors) == never_falls(opposite) ? factors.rbegin()->second > 0
                                                                                : never_falls(factors);
    return stays ? Comparison{factors, cut, true} : Comparison{opposite, 1 - cut, false};
  }

  std::uint32_t gauge_id(const Factors& factors) {
    const auto [at, fresh] = ids_.try_emplace(factors, ids_.size());
    if (fresh) found_.all.push_back({factors});
    if (ids_.size() > Gauges::kMax)
      throw InputError(fmt::format("it compares more than {} different sums", Gauges::kMax - kinds_));
    return at->second;
  }

  std::optional<std::vector<Gauges::Test>> tests_of(const CounterProgram::Rule& rule) {
    std::vector<Gauges::Test> tests;
    bool possible = true;
    for (const Condition& condition : rule.when) {
      const auto [factors, cut, above] = comparison_of(condition);
      possible = possible && (above || !factors.empty());
      if (factors.empty()) continue;
      tests.push_back({gauge_id(factors), cut, above});
      found_.all[tests.back().gauge].cuts.push_back(cut);
    }
    return possible ? std::optional(tests) : std::nullopt;
  }

  void fill_cuts(std::size_t kind, bool fine) {
    Gauge& gauge = found_.all[found_.first_size + kind];
    gauge.kind = Gauge::Kind::kSize;
    gauge.range.lo = 0;
    std::erase_if(gauge.cuts, [](Wide cut) { return cut < 1; });
    Wide last = fine ? std::max(caps_[kind], 1) : 1;
    for (const Wide cut : gauge.cuts) last = std::max<Wide>(last, std::min<Wide>(cut, caps_[kind] + 1));
    for (Wide cut = 1; cut <= last; ++cut) gauge.cuts.push_back(cut);
  }

  void complete(Gauge& gauge) const {
    std::ranges::sort(gauge.cuts);
    gauge.cuts.erase(std::unique(gauge.cuts.begin(), gauge.cuts.end()), gauge.cuts.end());
    gauge.per_supply.resize(found_.supplies.size());
    for (const auto& [variable, factor] : gauge.factors) {
      const bool is_count = variable >= kinds_ && variable < 2 * kinds_;
      if (is_count) gauge.per_supply[variable - kinds_] += factor;
      if (!is_count) gauge.unit = std::max(gauge.unit, absolute(factor));
      for (std::size_t at = 0; variable < kinds_ && caps_[variable] > 0 && at < found_.supplies.size(); ++at)
        gauge.per_supply[at] += factor * found_.supplies[at][variable];
    }
    if (gauge.kind == Gauge::Kind::kSize) return;
    if (never_falls(gauge.factors)) {
      gauge.kind = Gauge::Kind::kRising;
    } else if (gauge.factors.begin()->first >= 2 * kinds_) {
      // A guess, which the flowchart confirms or takes back.
      const Span shifts = counter_shifts(gauge.factors);
      gauge.kind = Gauge::Kind::kPinned;
      gauge.range = {std::min<Wide>(0, gauge.cuts.front() + shifts.lo),
                     std::max<Wide>(0, gauge.cuts.back() - 1 + shifts.hi)};
    }
  }

  const CounterProgram& program_;
  std::size_t kinds_;
  Configuration caps_;
  bool any_proportion_;
  Gauges found_;
  std::map<Factors, std::uint32_t> ids_;
};

}  // namespace

Rational rational_of(Wide value) {
  constexpr int kHalf = 62;
  const mpz_class high(static_cast<long>(value >> kHalf));
  return Rational((high << kHalf) + static_cast<long>(value & ((Wide{1} << kHalf) - 1)));
}

Wide Gauge::shift(const Packing& packing, const std::vector<CounterProgram::Change>& changes) const {
  Wide sum = 0;
  for (const auto& [variable, factor] : factors) {
    if (variable < packing.size()) sum -= factor * packing[variable];
    for (const auto& [counter, amount, sets] : changes) {
      if (!sets && variable == 2 * packing.size() + counter) sum += factor * amount;
    }
  }
  return sum;
}

bool Gauge::is_reset_by(const std::vector<CounterProgram::Change>& changes, std::size_t kinds) const {
  return std::ranges::any_of(changes, [&](const CounterProgram::Change& change) {
    return change.sets && factors.contains(2 * kinds + change.counter);
  });
}

Gauges gauges_of(const CounterProgram& program, const Instance& instance, bool any_proportion, bool fine) {
  return GaugeFinder(program, instance, any_proportion).find(fine);
}

}  // namespace gridbound
