#include "engine/lp/simplex.hpp"

#include <algorithm>
#include <cmath>

namespace gridbound {
namespace {

constexpr double kTolerance = 1e-9;
constexpr double kLeastPivot = 1e-8;

void add_multiple(double* __restrict to, const double* __restrict from, double factor, std::size_t length) {
  for (std::size_t at = 0; at < length; ++at) to[at] += factor * from[at];
}

}  // namespace

void Simplex::clear() {
  slacks_.clear();
  bounds_.clear();
  for (auto* list : {&state_.basic, &state_.position}) list->clear();
  for (auto* list : {&state_.values, &state_.reduced, &state_.inverse}) list->clear();
  state_.pivots = 0;
  noise_ = 1;
}

Simplex::Index Simplex::add_column(double cost, std::span<const Term> terms) {
  const auto id = static_cast<Index>(variables());
  if (id == variables_.size()) variables_.emplace_back();
  Variable& variable = variables_[id];
  variable.terms.assign(terms.begin(), terms.end());
  variable.cost = cost;
  variable.fixed = false;
  for (const auto& [row, factor] : terms) cost -= dual(row) * factor;
  state_.position.push_back(kNone);
  state_.reduced.push_back(cost);
  return id;
}

void Simplex::add_row(std::span<const Term> terms, bool equality, double bound) {
  const auto row = static_cast<Index>(rows());
  if (row == state_.stride) {
    const std::size_t stride = state_.stride + 8 + state_.stride / 32 * 8;
    std::vector<double> wider(row * stride);
    for (std::size_t at = 0; at < row; ++at) std::copy_n(inverse_row(at), row, &wider[at * stride]);
    state_.inverse = std::move(wider);
    state_.stride = stride;
  }
  state_.inverse.resize((row + 1) * state_.stride);
  const Index slack = add_column(0);
  variables_[slack].terms.push_back({row, 1});
  variables_[slack].fixed = equality;
  slacks_.push_back(slack);
  bounds_.push_back(bound);
  inverse_row(row)[row] = 1;
  for (const auto& [variable, factor] : terms) {
    variables_[variable].terms.push_back({row, factor});
    if (state_.position[variable] == kNone) continue;
    add_multiple(inverse_row(row), inverse_row(state_.position[variable]), -factor, row);
    bound -= factor * value(variable);
  }
  state_.basic.push_back(slack);
  state_.position[slack] = row;
  state_.values.push_back(bound);
}

void Simplex::set_bound(Index row, double bound) {
  const double change = bound - std::exchange(bounds_[row], bound);
  for (std::size_t at = 0; at < rows(); ++at) state_.values[at] += change * inverse_row(at)[row];
}

void Simplex::restore(const State& state) {
  state_ = state;
  slacks_.resize(state.basic.size());
  bounds_.resize(state.basic.size());
  for (Index id = 0; id < variables(); ++id) {
    std::vector<Term>& terms = variables_[id].terms;
    while (!terms.empty() && terms.back().index >= rows()) terms.pop_back();
  }
}

void Simplex::start_from(std::span<const Index> basis) {
  const std::vector<Index> wanted(basis.begin(), basis.end());
  std::vector<bool> stays(variables());
  for (const Index id : wanted) stays[id] = true;
  std::ranges::fill(state_.position, kNone);
  std::ranges::fill(state_.inverse, 0);
  for (Index row = 0; row < rows(); ++row) {
    state_.position[state_.basic[row] = slacks_[row]] = row;
    inverse_row(row)[row] = 1;
  }
  for (const Index id : wanted) {
    if (state_.position[id] != kNone) continue;
    load_column(id);
    std::size_t best = kNone;
    double largest = kLeastPivot / 100;
    for (std::size_t row = 0; row < rows(); ++row) {
      if (!stays[state_.basic[row]] && std::abs(column_[row]) > largest)
        largest = std::abs(column_[best = row]);
    }
    if (best != kNone) exchange(best, id);
  }
  state_.pivots = 0;
  recompute();
}

double Simplex::objective() const {
  double sum = 0;
  for (std::size_t row = 0; row < rows(); ++row)
    sum += variables_[state_.basic[row]].cost * state_.values[row];
  return sum;
}

double Simplex::infeasibility(std::size_t row) const {
  const double value = state_.values[row];
  return variables_[state_.basic[row]].fixed ? std::abs(value) : -value;
}

// Tiny unequal shifts break the ties that would make either phase cycle.
double Simplex::jitter() {
  noise_ = noise_ * 1664525U + 1013904223U;
  return 1e-7 * (1 + (noise_ >> 8U) * 0x1p-24);
}

void Simplex::load_column(Index variable) {
  column_.resize(rows());
  for (std::size_t row = 0; row < rows(); ++row) {
    const double* const inverse = inverse_row(row);
    double sum = 0;
    for (const auto& [index, factor] : variables_[variable].terms) sum += factor * inverse[index];
    column_[row] = sum;
  }
}

void Simplex::load_row(std::size_t row) {
  row_.resize(variables());
  const double* const inverse = inverse_row(row);
  for (Index id = 0; id < variables(); ++id) {
    double sum = 0;
    if (state_.position[id] == kNone) {
      for (const auto& [index, factor] : variables_[id].terms) sum += factor * inverse[index];
    }
    row_[id] = sum;
  }
}

void Simplex::exchange(std::size_t row, Index entering) {
  double* const solved = inverse_row(row);
  const double scale = 1 / column_[row];
  for (std::size_t at = 0; at < rows(); ++at) solved[at] *= scale;
  for (std::size_t other = 0; other < rows(); ++other) {
    if (other != row && std::abs(column_[other]) > 1e-14)
      add_multiple(inverse_row(other), solved, -column_[other], rows());
  }
  state_.position[state_.basic[row]] = kNone;
  state_.position[state_.basic[row] = entering] = static_cast<Index>(row);
}

void Simplex::pivot(std::size_t row, Index entering) {
  const double step = state_.values[row] / column_[row];
  add_multiple(state_.values.data(), column_.data(), -step, rows());
  state_.values[row] = step;
  const double price = state_.reduced[entering] / column_[row];
  add_multiple(state_.reduced.data(), row_.data(), -price, variables());
  state_.reduced[state_.basic[row]] = -price;
  state_.reduced[entering] = 0;
  exchange(row, entering);
  ++state_.pivots;
}

// Values and reduced costs from the program itself, which also removes all shifts.
void Simplex::recompute() {
  column_.assign(rows(), 0);
  for (std::size_t row = 0; row < rows(); ++row) {
    const double* const inverse = inverse_row(row);
    double sum = 0;
    for (std::size_t at = 0; at < rows(); ++at) sum += inverse[at] * bounds_[at];
    state_.values[row] = sum;
    if (const double cost = variables_[state_.basic[row]].cost; cost != 0)
      add_multiple(column_.data(), inverse, cost, rows());
  }
  for (Index id = 0; id < variables(); ++id) {
    double reduced = variables_[id].cost;
    for (const auto& [index, factor] : variables_[id].terms) reduced -= factor * column_[index];
    state_.reduced[id] = state_.position[id] == kNone ? reduced : 0;
  }
}

// Reaches a feasible basis. Costs are first raised where the basis is not dual feasible.
Simplex::Status Simplex::dual_phase(const Budget& budget, double cutoff, bool& shifted) {
  for (std::size_t step = 0; step < 200 + 50 * rows(); ++step) {
    if (step % 16 == 15 || rows() > 200) budget.check();
    std::size_t leaving = kNone;
    double steepest = 0;
    for (std::size_t row = 0; row < rows(); ++row) {
      const double off = infeasibility(row);
      if (off <= kTolerance) continue;
      double norm = 1e-12;
      for (const double entry : std::span(inverse_row(row), rows())) norm += entry * entry;
      if (off * off / norm <= steepest) continue;
      steepest = off * off / norm;
      leaving = row;
    }
    if (leaving == kNone) return Status::kOptimal;
    for (Index id = 0; (step == 0 || step % (8 + rows()) == 7 + rows()) && id < variables(); ++id) {
      double& reduced = state_.reduced[id];
      if (state_.position[id] != kNone || variables_[id].fixed ||
          reduced > (step == 0 ? -10 * kTolerance : kTolerance))
        continue;
      if (reduced < -1e-6) cutoff = std::numeric_limits<double>::infinity();
      reduced = jitter();
      shifted = true;
    }
    if (objective() >= cutoff) return Status::kCutOff;

    // Harris's rule: the largest pivot among the nearly shortest steps.
    load_row(leaving);
    const double sign = state_.values[leaving] < 0 ? -1 : 1;
    double reach = std::numeric_limits<double>::infinity();
    for (Index id = 0; id < variables(); ++id) {
      if (sign * row_[id] > kLeastPivot && !variables_[id].fixed) {
        reach = std::min(reach, (std::max(state_.reduced[id], 0.0) + kTolerance) / (sign * row_[id]));
      }
    }
    Index entering = kNone;
    double largest = kLeastPivot;
    for (Index id = 0; id < variables(); ++id) {
      const double factor = sign * row_[id];
      if (factor <= largest || variables_[id].fixed || state_.reduced[id] > reach * factor) continue;
      largest = factor;
      entering = id;
    }
    if (entering == kNone) {
      stuck_ = state_.basic[leaving];
      return Status::kInfeasible;
    }
    state_.reduced[entering] = std::max(state_.reduced[entering], 0.0);
    load_column(entering);
    if (std::abs(column_[leaving]) < kLeastPivot / 2) break;
    pivot(leaving, entering);
  }
  return Status::kStalled;
}

Simplex::Status Simplex::primal_phase(const Budget& budget, bool& shifted) {
  for (std::size_t step = 0; step < 200 + 50 * rows(); ++step) {
    if (step % 16 == 15 || rows() > 200) budget.check();
    Index entering = kNone;
    double lowest = -kTolerance;
    for (Index id = 0; id < variables(); ++id) {
      if (state_.reduced[id] < lowest && !variables_[id].fixed) lowest = state_.reduced[entering = id];
    }
    if (entering == kNone) return Status::kOptimal;
    for (std::size_t row = 0; step % (8 + rows()) == 7 + rows() && row < rows(); ++row) {
      if (variables_[state_.basic[row]].fixed || state_.values[row] > kTolerance) continue;
      state_.values[row] = jitter();
      shifted = true;
    }

    load_column(entering);
    const auto blocks = [&](std::size_t row) {
      return variables_[state_.basic[row]].fixed ? std::abs(column_[row]) : column_[row];
    };
    double reach = std::numeric_limits<double>::infinity();
    for (std::size_t row = 0; row < rows(); ++row) {
      if (blocks(row) > kLeastPivot)
        reach = std::min(reach, (std::max(state_.values[row], 0.0) + kTolerance / 2) / blocks(row));
    }
    std::size_t leaving = kNone;
    double largest = kLeastPivot;
    for (std::size_t row = 0; row < rows(); ++row) {
      if (blocks(row) > largest && state_.values[row] <= reach * blocks(row)) largest = blocks(leaving = row);
    }
    if (leaving == kNone) return Status::kUnbounded;
    if (state_.values[leaving] * column_[leaving] < 0) state_.values[leaving] = 0;
    load_row(leaving);
    pivot(leaving, entering);
  }
  return Status::kStalled;
}

Simplex::Status Simplex::solve(const Budget& budget, double cutoff) {
  constexpr int kRounds = 8;
  if (observer_ != nullptr) observer_(*this);
  for (int round = 0; round < kRounds; ++round) {
    if (state_.pivots > 100 + 2 * rows()) start_from(state_.basic);
    bool shifted = false;
    Status status = dual_phase(budget, cutoff, shifted);
    if (std::exchange(shifted, false)) recompute();
    if (status == Status::kOptimal) status = primal_phase(budget, shifted);
    if (shifted) recompute();
    if (status == Status::kStalled) start_from(state_.basic);
    if (status != Status::kStalled && !shifted) return status;
  }
  return Status::kStalled;
}

}  // namespace gridbound
