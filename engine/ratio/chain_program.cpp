#include "engine/ratio/chain_program.hpp"

#include "engine/lp/exact_lp.hpp"

namespace gridbound {
namespace {

// The two solvers, as column generation needs them.
class FloatingColumns {
 public:
  using Terms = std::vector<Simplex::Term>;
  explicit FloatingColumns(Budget& budget) : budget_(budget) {}
  void add_row(bool equality, int bound) { simplex_.add_row({}, equality, bound); }
  Simplex::Index add_column(double cost, const Terms& terms) { return simplex_.add_column(cost, terms); }
  bool solve() { return simplex_.solve(budget_) == Simplex::Status::kOptimal && ++solves_ < 400; }
  double dual(Simplex::Index row) const { return simplex_.dual(row); }
  double value(Simplex::Index variable) const {
    return simplex_.value(variable) > 1e-11 ? simplex_.value(variable) : 0;
  }

 private:
  Budget& budget_;
  Simplex simplex_;
  int solves_ = 0;
};

class ExactColumns {
 public:
  using Terms = SparseVector;
  explicit ExactColumns(Budget& budget) : program_(budget) {}
  void add_row(bool equality, int bound) { program_.add_row({}, equality, bound); }
  Simplex::Index add_column(const Rational& cost, const Terms& terms) {
    return program_.add_column(cost, terms);
  }
  bool solve() {
    solution_ = program_.solve();
    if (!solution_.optimal()) throw std::logic_error("a chain's program has no optimum");
    return true;
  }
  const Rational& dual(Simplex::Index row) const { return solution_.dual[row]; }
  const Rational& value(Simplex::Index variable) const { return solution_.primal[variable]; }

 private:
  ExactLp program_;
  LpSolution solution_{};
};

template <class Number, class Solver>
class ChainProgram {
 public:
  ChainProgram(const Machine& machine, const Tuning<Number>& tuning, const StepSet& set, Budget& budget)
      : machine_(machine),
        tuning_(tuning),
        set_(set),
        budget_(budget),
        solver_(budget),
        kinds_(machine.kinds()),
        cost_row_(2 * kinds_ + machine.thresholds.size()) {
    for (std::size_t row = 0; row < cost_row_; ++row)
      solver_.add_row(row < 2 * kinds_ || std::ranges::count(set.exits, row - 2 * kinds_) > 0, 0);
    solver_.add_row(false, 1);
    for (const Configuration& items : machine.supplies()) {
      std::vector<Number> column(cost_row_, Number(0));
      for (std::size_t kind = 0; kind < kinds_; ++kind)
        column[kind] = column[kinds_ + kind] = Number(-items[kind]) / item_count(items);
      for (std::size_t at = 0; at < tuning.thresholds.size(); ++at)
        column[2 * kinds_ + at] = -tuning.thresholds[at];
      supplies_.push_back(add_column(0, column));
    }
  }

  void add(Lap<Number> lap) {
    const Machine::Index phase = machine_.step(lap.step).phase;
    std::vector<Number> column(cost_row_ + 1, Number(0));
    Number alg = 0;
    for (const auto& [index, share, size, load] : lap.bins) {
      const Machine::Move& move = machine_.moves[index];
      const Number& times = tuning_.shares[share];
      const Number cost = Pricer<Number>::cost(machine_, size) * times;
      if (item_count(move.packing) > 0) alg += cost;
      if (load != Lap<Number>::kSkips) column[cost_row_] += cost;
      for (std::size_t kind = 0; kind < kinds_; ++kind) {
        column[kind] += times * move.packing[kind];
        if (load != Lap<Number>::kSkips) column[kinds_ + kind] += times * machine_.loads[load][kind];
      }
      for (std::size_t at = 0; at < machine_.thresholds.size(); ++at) {
        if (machine_.thresholds[at].phase > phase)
          column[2 * kinds_ + at] += times * Machine::gain(move, machine_.thresholds[at].counter);
      }
    }
    laps_.emplace_back(std::move(lap), add_column(-alg, column));
  }

  ChainOptimum<Number> solve() {
    constexpr std::size_t kLapsAtOnce = 10;
    ChainOptimum<Number> optimum;
    for (std::vector<Lap<Number>> found; true; found.clear()) {
      budget_.check();
      const bool solved = solver_.solve();
      optimum.prices = prices();
      Pricer<Number> pricer(machine_, tuning_, optimum.prices);
      for (const Machine::Index step : set_.steps) pricer.covers(step, &found);
      if (found.empty() || !solved) break;
      // Many steps have the same lap, and so the same slack.
      std::ranges::stable_sort(found, std::greater(), &Lap<Number>::slack);
      for (std::size_t at = 0, added = 0; at < found.size() && added < kLapsAtOnce; ++at) {
        if (at > 0 && found[at].slack == found[at - 1].slack && at > 2) continue;
        add(found[at]);
        ++added;
      }
    }
    for (auto& [lap, variable] : laps_) {
      if (solver_.value(variable) > 0) optimum.laps.emplace_back(std::move(lap), solver_.value(variable));
    }
    for (const Simplex::Index variable : supplies_) optimum.supplies.push_back(solver_.value(variable));
    return optimum;
  }

 private:
  Simplex::Index add_column(const Number& cost, const std::vector<Number>& column) {
    typename Solver::Terms terms;
    for (Simplex::Index row = 0; row < column.size(); ++row) {
      if (column[row] != 0) terms.push_back({row, column[row]});
    }
    return solver_.add_column(cost, terms);
  }

  Prices<Number> prices() const {
    Prices<Number> found{{}, {}, {}, -solver_.dual(cost_row_)};
    for (std::size_t kind = 0; kind < kinds_; ++kind) {
      found.alg.push_back(-solver_.dual(kind));
      found.opt.push_back(solver_.dual(kinds_ + kind));
    }
    for (std::size_t row = 2 * kinds_; row < cost_row_; ++row) found.thresholds.push_back(-solver_.dual(row));
    // Raising the ratio keeps prices valid, and pricing relies on one of at least 1.
    if (found.ratio < 1) found.ratio = 1;
    return found;
  }

  const Machine& machine_;
  const Tuning<Number>& tuning_;
  const StepSet& set_;
  Budget& budget_;
  Solver solver_;
  std::size_t kinds_;
  std::size_t cost_row_;
  std::vector<Simplex::Index> supplies_;  // each is one item in all
  std::vector<std::pair<Lap<Number>, Simplex::Index>> laps_;
};

}  // namespace

ChainOptimum<double> estimate_chain(const Machine& machine, const Tuning<double>& tuning, const StepSet& set,
                                    Budget& budget) {
  return ChainProgram<double, FloatingColumns>(machine, tuning, set, budget).solve();
}

ChainOptimum<Rational> solve_chain(const Machine& machine, const StepSet& set,
                                   const ChainOptimum<double>& estimate, Budget& budget) {
  ChainProgram<Rational, ExactColumns> program(machine, machine.tuning, set, budget);
  for (const auto& [lap, amount] : estimate.laps) {
    Lap<Rational> exact{lap.step, lap.node, {}, 0};
    for (const auto& [move, share, size, load] : lap.bins) exact.bins.push_back({move, share, size, load});
    program.add(std::move(exact));
  }
  return program.solve();
}

Tuning<double> approximate(const Tuning<Rational>& tuning) {
  Tuning<double> near;
  for (const Rational& share : tuning.shares) near.shares.push_back(approximate(share));
  for (const Rational& threshold : tuning.thresholds) near.thresholds.push_back(approximate(threshold));
  return near;
}

}  // namespace gridbound
