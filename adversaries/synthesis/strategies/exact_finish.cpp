#include "adversaries/synthesis/strategies/exact_finish.hpp"

#include <map>

#include "adversaries/synthesis/parameters.hpp"
#include "adversaries/synthesis/strategies/slopes.hpp"
#include "engine/lp/exact_lp.hpp"
#include "engine/ratio/worst_chains.hpp"

namespace gridbound {
namespace {

// The fraction with the least denominator from `low` to `high`, which are not negative.
Rational simplest_within(const Rational& low, const Rational& high) {
  const mpz_class whole = low.get_num() / low.get_den();
  if (whole == low) return low;
  if (whole + 1 <= high) return Rational(whole + 1);
  return whole + 1 / simplest_within(1 / (high - whole), 1 / (low - whole));
}

// Newton's method with cutting planes. Each family above the goal gives a plane, and a step goes to the
// nearest shares under all planes. The error squares in each, until the simplest fractions nearby are the
// solution.
class ShareSolver {
 public:
  ShareSolver(const Machine& machine, Rational goal, Budget& budget)
      : machine_(machine), goal_(std::move(goal)), budget_(budget), tuning_(machine.tuning) {
    for (const CounterProgram::Rule& rule : machine.program->rules) {
      const std::size_t first = mixes_.empty() ? 1 : mixes_.back().end;
      if (rule.options.size() > 1) mixes_.push_back({first, first + rule.options.size(), rule.total_share()});
    }
  }

  // Each mix's shares, as whole numbers.
  std::optional<std::vector<std::int64_t>> solve() {
    for (int steps = 0; steps < parameters::kMostExactSteps; ++steps) {
      Rational excess = note_families();
      if (excess <= 0 && !finds_bad_chains()) return whole_shares();
      if (excess <= 0) excess = note_families();
      // A plane errs by about the square of its distance.
      std::erase_if(planes_, [&](const Plane& plane) { return 100 * squared_distance(plane.at) > excess; });
      step();
    }
    return std::nullopt;
  }

 private:
  struct Mix {
    std::size_t first;
    std::size_t end;
    std::int64_t total;  // of its shares as they were written
  };
  struct Plane {
    std::vector<Rational> at;
    Rational excess;
    std::map<std::size_t, Rational> slopes;
  };

  Rational squared_distance(const std::vector<Rational>& shares) const {
    Rational sum;
    for (std::size_t at = 0; at < shares.size(); ++at)
      sum += (shares[at] - tuning_.shares[at]) * (shares[at] - tuning_.shares[at]);
    return sum;
  }

  bool finds_bad_chains() {
    const std::size_t known = chains_.size();
    const auto take = [&](const StepSet& set, const ChainOptimum<Rational>& family) {
      if (family.prices.ratio > goal_) chains_.push_back(set);
      return goal_;
    };
    walk_chains(machine_, tuning_, goal_, {take}, budget_);
    return chains_.size() > known;
  }

  // Returns the most by which one exceeds the goal.
  Rational note_families() {
    Rational most;
    for (const StepSet& chain : chains_) {
      const ChainOptimum<Rational> family = solve_chain(
          machine_, tuning_, chain, estimate_chain(machine_, approximate(tuning_), chain, budget_), budget_);
      planes_.push_back(
          {tuning_.shares, family.prices.ratio - goal_, share_slopes(machine_, tuning_, chain, family)});
      most = std::max(most, planes_.back().excess);
    }
    return most;
  }

  // A share's rise is a variable, and its fall the next. Those that are long already are the cheapest to
  // change, and any excess costs more than all changes.
  void step() {
    constexpr std::int64_t kCostOfExcess = 1'000'000'000;
    ExactLp program(budget_);
    const ExactLp::Index excess = program.add_column(kCostOfExcess);
    std::map<std::size_t, ExactLp::Index> rises;
    for (const auto& [first, end, total] : mixes_) {
      SparseVector sum;
      for (std::size_t at = first; at < end; ++at) {
        rises[at] = program.add_column(rational(1'000, total));
        program.add_column(rational(1'000, total));
        sum.insert(sum.end(), {{rises[at], 1}, {rises[at] + 1, -1}});
      }
      program.add_row(sum, true, 0);
    }
    // In units of the largest excess, so that the floating-point guide sees the planes apart.
    const Rational unit = std::ranges::max(planes_, {}, &Plane::excess).excess;
    for (const Plane& plane : planes_) {
      SparseVector terms{{excess, -1}};
      Rational here = plane.excess;
      for (const auto& [at, slope] : plane.slopes) {
        here += slope * (tuning_.shares[at] - plane.at[at]);
        terms.insert(terms.end(), {{rises[at], slope}, {rises[at] + 1, -slope}});
      }
      program.add_row(terms, false, -here / unit);
    }
    const LpSolution solution = program.solve();
    const Rational reach(1, CounterProgram::kMaxAmount * CounterProgram::kMaxAmount * 2);
    for (const auto& [first, end, total] : mixes_) {
      Rational rest = 1;
      for (std::size_t at = first; at + 1 < end; ++at) {
        const Rational moved =
            tuning_.shares[at] + unit * (solution.primal[rises[at]] - solution.primal[rises[at] + 1]);
        tuning_.shares[at] =
            moved <= reach ? Rational(0) : std::min(rest, simplest_within(moved - reach, moved + reach));
        rest -= tuning_.shares[at];
      }
      tuning_.shares[end - 1] = rest;
    }
  }

  std::optional<std::vector<std::int64_t>> whole_shares() const {
    std::vector<std::int64_t> shares;
    for (const auto& [first, end, total] : mixes_) {
      const mpz_class whole = common_denominator(std::span(tuning_.shares).subspan(first, end - first));
      if (whole > CounterProgram::kMaxAmount) return std::nullopt;
      for (std::size_t at = first; at < end; ++at)
        shares.push_back(Rational(tuning_.shares[at] * whole).get_num().get_si());
    }
    return shares;
  }

  const Machine& machine_;
  Rational goal_;
  Budget& budget_;
  Tuning<Rational> tuning_;
  std::vector<Mix> mixes_;
  std::vector<StepSet> chains_;  // that were above the goal
  std::vector<Plane> planes_;
};

template <class Rule>
void set_shares(std::vector<Rule>& rules, std::vector<std::int64_t>::const_iterator& share) {
  for (Rule& rule : rules) {
    for (std::size_t at = 0; at < rule.options.size() && rule.options.size() > 1; ++at)
      rule.options[at].share = *share++;
  }
}

}  // namespace

std::optional<Strategy> finished_exactly(const Instance& instance, Yardstick yardstick, Strategy strategy,
                                         const Rational& goal, Budget& budget) {
  const Machine machine = machine_of(instance, yardstick, strategy, budget);
  const std::optional<std::vector<std::int64_t>> shares = ShareSolver(machine, goal, budget).solve();
  if (!shares) return std::nullopt;
  auto share = shares->begin();
  if (auto* const program = std::get_if<CounterProgram>(&strategy)) {
    set_shares(program->rules, share);
  } else {
    for (PhasedStrategy::Phase& phase : std::get<PhasedStrategy>(strategy).phases)
      set_shares(phase.rules, share);
  }
  return strategy;
}

}  // namespace gridbound
