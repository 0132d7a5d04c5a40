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

// That a sum of what some cycles add to a gauge has a sign.
struct GaugeRow {
  enum class Cycles {
    kWeighted,  // all while the gauge has a weight, and its start
    kUpTo,      // all up to `place` in the chain, and its start
    // Those of the slide at `place` that are above `cut`. Each visit there starts at the cut and ends no
    // higher.
    kAbove,
  };
  Machine::Index gauge;
  Cycles cycles;
  bool at_least;
  bool at_most;
  std::size_t place = 0;
  Machine::Index cut = 0;

  int sign() const { return at_most ? 1 : -1; }
};

// A threshold needs one row, for the moment at which its weight ends.
std::vector<GaugeRow> gauge_rows(const Machine& machine, const StepSet& set) {
  std::vector<GaugeRow> rows;
  for (std::size_t place = 0; place < set.on_leaving.size(); ++place) {
    const Machine::Component& component = machine.region(set.steps[place]);
    const bool is_last = place + 1 == set.on_leaving.size();
    for (Machine::Index gauge = 0; gauge < machine.weighted_gauges; ++gauge) {
      const bool is_threshold = machine.gauges()[gauge].is_threshold();
      const bool at_least = has_gauge(set.on_leaving[place].at_least, gauge) && !(is_threshold && is_last);
      const bool at_most = has_gauge(set.on_leaving[place].at_most, gauge);
      if (!has_gauge(component.weighted, gauge) || (!at_least && !at_most)) continue;
      if (!is_threshold || is_last || !has_gauge(machine.region(set.steps[place + 1]).weighted, gauge))
        rows.push_back({gauge, is_threshold ? GaugeRow::Cycles::kWeighted : GaugeRow::Cycles::kUpTo, at_least,
                        at_most, place});
    }
    if (component.kind != Machine::Component::Kind::kSlide) continue;
    for (Machine::Index cut = 0; cut < machine.gauges()[component.slider].cuts.size(); ++cut)
      rows.push_back({component.slider, GaugeRow::Cycles::kAbove, false, true, place, cut});
  }
  return rows;
}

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
        rows_(gauge_rows(machine, set)),
        cost_row_(2 * kinds_ + rows_.size()) {
    for (std::size_t row = 0; row < 2 * kinds_; ++row) solver_.add_row(true, 0);
    for (const GaugeRow& row : rows_) solver_.add_row(row.at_least && row.at_most, 0);
    solver_.add_row(false, 1);
    std::vector<std::vector<Number>> columns;
    for (std::size_t supply = 0; supply < machine.supplies().size(); ++supply) {
      const Configuration& items = machine.supplies()[supply];
      std::vector<Number>& column = columns.emplace_back(cost_row_, Number(0));
      for (std::size_t kind = 0; kind < kinds_; ++kind)
        column[kind] = column[kinds_ + kind] = Number(-items[kind]) / item_count(items);
      for (std::size_t at = 0; at < rows_.size(); ++at) {
        if (rows_[at].cycles != GaugeRow::Cycles::kAbove)
          column[2 * kinds_ + at] =
              -rows_[at].sign() * tuning.thresholds[rows_[at].gauge * machine.supplies().size() + supply];
      }
      if (tuning.blends.empty()) supplies_.push_back(add_column(0, column));
    }
    for (const auto& [parts, charge] : tuning.blends) {
      std::vector<Number> column(cost_row_, Number(0));
      for (std::size_t supply = 0; supply < parts.size(); ++supply) {
        for (std::size_t row = 0; row < cost_row_; ++row) column[row] += parts[supply] * columns[supply][row];
      }
      supplies_.push_back(add_column(charge, column));
    }
  }

  void add(Cycle<Number> cycle) {
    const std::size_t place = std::ranges::find(set_.steps, cycle.step) - set_.steps.begin();
    std::vector<Number> column(cost_row_ + 1, Number(0));
    Number alg = 0;
    for (const auto& [index, share, size, load] : cycle.bins) {
      const Machine::Move& move = machine_.moves[index];
      const Number& times = tuning_.shares[share];
      const Number cost = Pricer<Number>::cost(machine_, size) * times;
      if (tuning_.weighs_alg && item_count(move.packing) > 0) alg += cost;
      if (load != Cycle<Number>::kSkips) column[cost_row_] += cost;
      for (std::size_t kind = 0; kind < kinds_; ++kind) {
        column[kind] += times * move.packing[kind];
        if (load != Cycle<Number>::kSkips)
          column[kinds_ + kind] += times * machine_.loads.packings[load][kind];
      }
      for (const Machine::Gain& gain : move.gains) {
        for (std::size_t at = 0; at < rows_.size(); ++at) {
          if (rows_[at].gauge == gain.gauge && counts(rows_[at], place, move))
            column[2 * kinds_ + at] += rows_[at].sign() * times * gain.as<Number>();
        }
      }
    }
    cycles_.emplace_back(std::move(cycle), add_column(-alg, column));
  }

  ChainOptimum<Number> solve() {
    constexpr std::size_t kCyclesAtOnce = 10;
    ChainOptimum<Number> optimum;
    for (std::vector<Cycle<Number>> found; true; found.clear()) {
      budget_.check();
      const bool solved = solver_.solve();
      optimum.prices = weights(0);
      optimum.later.clear();
      optimum.later_places.clear();
      std::optional<Pricer<Number>> pricer(std::in_place, machine_, tuning_, optimum.prices);
      for (std::size_t place = 1; place < set_.steps.size(); ++place) {
        if (weights_change_at(place)) {
          if (Weights<Number> next = weights(place); next != pricer->prices()) {
            pricer.emplace(machine_, tuning_, optimum.later.emplace_back(std::move(next)));
            optimum.later_places.push_back(place);
          }
        }
        pricer->covers(set_.steps[place], &found, budget_);
      }
      if (found.empty() || !solved) break;
      // Many steps have the same cycle, and so the same slack.
      std::ranges::stable_sort(found, std::greater(), &Cycle<Number>::slack);
      for (std::size_t at = 0, added = 0; at < found.size() && added < kCyclesAtOnce; ++at) {
        if (at > 0 && found[at].slack == found[at - 1].slack && at > 2) continue;
        add(found[at]);
        ++added;
      }
    }
    for (auto& [cycle, variable] : cycles_) {
      if (solver_.value(variable) > 0) optimum.laps.emplace_back(std::move(cycle), solver_.value(variable));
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

  bool counts(const GaugeRow& row, std::size_t place, const Machine::Move& move) const {
    if (row.cycles == GaugeRow::Cycles::kWeighted)
      return has_gauge(machine_.region(set_.steps[place]).weighted, row.gauge);
    return row.cycles == GaugeRow::Cycles::kUpTo ? place <= row.place
                                                 : place == row.place && move.zone > row.cut;
  }

  bool weights_change_at(std::size_t place) const {
    return place <= set_.on_leaving.size() && std::ranges::any_of(rows_, [](const GaugeRow& row) {
             return row.cycles != GaugeRow::Cycles::kWeighted;
           });
  }

  Weights<Number> weights(std::size_t place) const {
    Weights<Number> found{{},
                          {},
                          std::vector<Number>(machine_.weighted_gauges),
                          -solver_.dual(cost_row_),
                          std::vector<Number>(machine_.first_cut.back()),
                          tuning_.weighs_alg};
    for (std::size_t kind = 0; kind < kinds_; ++kind) {
      found.alg.push_back(-solver_.dual(kind));
      found.opt.push_back(solver_.dual(kinds_ + kind));
    }
    for (std::size_t at = 0; at < rows_.size(); ++at) {
      const GaugeRow& row = rows_[at];
      const Number weight = -row.sign() * solver_.dual(2 * kinds_ + at);
      if (row.cycles == GaugeRow::Cycles::kAbove) {
        if (place == row.place) found.kinks[machine_.first_cut[row.gauge] + row.cut] = weight;
      } else if (row.cycles == GaugeRow::Cycles::kWeighted || place <= row.place) {
        found.thresholds[row.gauge] += weight;
      }
    }
    // Raising the ratio keeps weights valid, and pricing relies on one of at least 1.
    if (found.weighs_alg && found.ratio < 1) found.ratio = 1;
    return found;
  }

  const Machine& machine_;
  const Tuning<Number>& tuning_;
  const StepSet& set_;
  Budget& budget_;
  Solver solver_;
  std::size_t kinds_;
  std::vector<GaugeRow> rows_;
  std::size_t cost_row_;
  std::vector<Simplex::Index> supplies_;  // each is one item in all
  std::vector<std::pair<Cycle<Number>, Simplex::Index>> cycles_;
};

}  // namespace

ChainOptimum<double> estimate_chain(const Machine& machine, const Tuning<double>& tuning, const StepSet& set,
                                    Budget& budget) {
  return ChainProgram<double, FloatingColumns>(machine, tuning, set, budget).solve();
}

ChainOptimum<Rational> solve_chain(const Machine& machine, const Tuning<Rational>& tuning, const StepSet& set,
                                   const ChainOptimum<double>& estimate, Budget& budget) {
  ChainProgram<Rational, ExactColumns> program(machine, tuning, set, budget);
  for (const auto& [cycle, amount] : estimate.laps) {
    Cycle<Rational> exact{cycle.step, {}, 0};
    for (const auto& [move, share, size, load] : cycle.bins) exact.bins.push_back({move, share, size, load});
    program.add(std::move(exact));
  }
  return program.solve();
}

Tuning<double> approximate(const Tuning<Rational>& tuning) {
  Tuning<double> near;
  for (const Rational& share : tuning.shares) near.shares.push_back(approximate(share));
  for (const Rational& threshold : tuning.thresholds) near.thresholds.push_back(approximate(threshold));
  for (const auto& [parts, charge] : tuning.blends) {
    near.blends.push_back({{}, approximate(charge)});
    for (const Rational& part : parts) near.blends.back().parts.push_back(approximate(part));
  }
  near.weighs_alg = tuning.weighs_alg;
  return near;
}

}  // namespace gridbound
