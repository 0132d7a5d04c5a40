#include "engine/lp/exact_lp.hpp"

#include <algorithm>
#include <cmath>
#include <optional>

namespace gridbound {

// The exact simplex. Bland's rule ends both phases; each step factors the basis anew, as steps are rare.
class ExactLp::Pivoting {
 public:
  Pivoting(const ExactLp& program, std::vector<Index> basis) : program_(program), basis_(std::move(basis)) {
    factor();
    if (!factors_->singular()) return;
    basis_ = program.slacks_;
    factor();
  }

  const std::vector<Index>& basis() const { return basis_; }

  LpSolution run(Index stuck) {
    std::vector<Rational> costs;  // raised where that makes the basis dual feasible
    while (const auto row = leaving_row(std::exchange(stuck, Simplex::kNone))) {
      std::vector<Rational> ray(basis_.size());
      ray[*row] = sgn(values_[*row]);
      ray = factors_->solve_transposed(std::move(ray));
      const Products along(ray);
      std::vector<Index> movers;
      for (Index id = 0; id < variables().size(); ++id) {
        if (may_enter(id) && along.compare(variables()[id].terms, 0) > 0) movers.push_back(id);
      }
      if (movers.empty()) return {LpSolution::Status::kInfeasible, 0, {}, std::move(ray)};
      if (costs.empty()) costs = raised_costs();
      const Products priced(duals(&costs));
      const auto step = [&](Index id) -> Rational {
        return (costs[id] - priced.times(variables()[id].terms)) / along.times(variables()[id].terms);
      };
      basis_[*row] = std::ranges::min(movers, {}, step);
      factor();
    }
    while (true) {
      std::vector<Rational> dual = duals();
      const Products priced(dual);
      Index entering = 0;
      while (entering < variables().size() &&
             (!may_enter(entering) ||
              priced.compare(variables()[entering].terms, variables()[entering].cost) <= 0)) {
        ++entering;
      }
      if (entering == variables().size()) return optimum(std::move(dual));
      const auto row = blocking_row(entering);
      if (!row) return {LpSolution::Status::kUnbounded, 0, {}, {}};
      basis_[*row] = entering;
      factor();
    }
  }

 private:
  // One vector's products with many columns. Over a common denominator they need no divisions.
  class Products {
   public:
    explicit Products(const std::vector<Rational>& vector) : denominator_(common_denominator(vector)) {
      for (const Rational& entry : vector)
        numerators_.emplace_back(denominator_ / entry.get_den() * entry.get_num());
    }
    Rational times(const SparseVector& terms) const { return scaled(terms) / denominator_; }
    int compare(const SparseVector& terms, const Rational& other) const {
      return other == 0 ? sgn(scaled(terms)) : cmp(scaled(terms), other * denominator_);
    }

   private:
    const Rational& scaled(const SparseVector& terms) const {
      whole_ = 0;
      sum_ = 0;
      for (const auto& [row, factor] : terms) {
        if (numerators_[row] == 0) continue;
        if (factor.get_den() == 1) {
          mpz_addmul(whole_.get_mpz_t(), numerators_[row].get_mpz_t(), factor.get_num_mpz_t());
        } else {
          sum_ += factor * numerators_[row];
        }
      }
      mpz_addmul(sum_.get_num_mpz_t(), whole_.get_mpz_t(), sum_.get_den_mpz_t());
      return sum_;
    }

    std::vector<mpz_class> numerators_;
    mpz_class denominator_;
    mutable mpz_class whole_;
    mutable Rational sum_;
  };

  const std::vector<Variable>& variables() const { return program_.variables_; }
  bool may_enter(Index id) const { return !is_basic_[id] && !variables()[id].fixed; }

  void factor() {
    std::vector<const SparseVector*> columns;
    is_basic_.assign(variables().size(), false);
    for (const Index id : basis_) {
      columns.push_back(&variables()[id].terms);
      is_basic_[id] = true;
    }
    factors_.emplace(columns, program_.budget_);
    if (!factors_->singular()) values_ = factors_->solve(program_.bounds_);
  }

  std::vector<Rational> duals(const std::vector<Rational>* costs = nullptr) const {
    std::vector<Rational> basic;
    for (const Index id : basis_) basic.push_back(costs != nullptr ? (*costs)[id] : variables()[id].cost);
    return factors_->solve_transposed(std::move(basic));
  }

  std::vector<Rational> raised_costs() const {
    const Products priced(duals());
    std::vector<Rational> costs;
    for (const Variable& variable : variables())
      costs.push_back(std::max(variable.cost, priced.times(variable.terms)));
    return costs;
  }

  std::optional<std::size_t> leaving_row(Index preferred) const {
    std::optional<std::size_t> found;
    for (std::size_t row = 0; row < basis_.size(); ++row) {
      if (variables()[basis_[row]].fixed ? values_[row] == 0 : values_[row] >= 0) continue;
      if (basis_[row] == preferred) return row;
      if (!found || basis_[row] < basis_[*found]) found = row;
    }
    return found;
  }

  std::optional<std::size_t> blocking_row(Index entering) const {
    std::vector<Rational> column(basis_.size());
    for (const auto& [row, factor] : variables()[entering].terms) column[row] = factor;
    column = factors_->solve(std::move(column));
    std::optional<std::size_t> found;
    Rational shortest;
    for (std::size_t row = 0; row < basis_.size(); ++row) {
      if (variables()[basis_[row]].fixed ? column[row] == 0 : column[row] <= 0) continue;
      const Rational step = values_[row] / column[row];
      if (found && (step > shortest || (step == shortest && basis_[row] > basis_[*found]))) continue;
      found = row;
      shortest = step;
    }
    return found;
  }

  LpSolution optimum(std::vector<Rational> dual) const {
    LpSolution solution{LpSolution::Status::kOptimal, 0, std::vector<Rational>(variables().size()),
                        std::move(dual)};
    for (std::size_t row = 0; row < basis_.size(); ++row) {
      solution.primal[basis_[row]] = values_[row];
      solution.value += values_[row] * variables()[basis_[row]].cost;
    }
    return solution;
  }

  const ExactLp& program_;
  std::vector<Index> basis_;
  std::vector<bool> is_basic_;
  std::optional<ExactFactors> factors_;
  std::vector<Rational> values_;
};

namespace {

// With its copy in floating point.
std::size_t term_bytes(const Rational& factor) {
  return sizeof(SparseVector::value_type) + heap_bytes(factor) + sizeof(Simplex::Term);
}

}  // namespace

// The charge only grows: memory that a branch has used is mostly used again by the next.
void ExactLp::account() {
  memory_.cover(term_bytes_ + variables_.capacity() * sizeof(Variable) + guide_.bytes());
}

ExactLp::Index ExactLp::add_column(const Rational& cost, const SparseVector& terms) {
  account();
  Variable& variable = variables_.emplace_back(Variable{{}, cost});
  std::vector<Simplex::Term> rounded;
  for (const auto& [row, factor] : terms) {
    if (factor == 0) continue;
    term_bytes_ += term_bytes(variable.terms.emplace_back(row, factor).second);
    rounded.push_back({row, approximate(factor) * row_scales_[row]});
  }
  return guide_.add_column(approximate(cost), rounded);
}

void ExactLp::add_row(const SparseVector& terms, bool equality, const Rational& bound) {
  budget_.check();
  account();
  const auto row = static_cast<Index>(rows());
  std::vector<Simplex::Term> rounded;
  double largest = 0;
  for (const auto& [variable, factor] : terms) {
    if (factor == 0) continue;
    term_bytes_ += term_bytes(variables_[variable].terms.emplace_back(row, factor).second);
    rounded.push_back({variable, approximate(factor)});
    largest = std::max(largest, std::abs(rounded.back().factor));
  }
  const double scale = row_scales_.emplace_back(largest > 1e-60 ? 1 / largest : 1);
  for (Simplex::Term& term : rounded) term.factor *= scale;
  guide_.add_row(rounded, equality, approximate(bound) * scale);
  slacks_.push_back(static_cast<Index>(variables_.size()));
  variables_.push_back({{{row, 1}}, 0, equality});
  term_bytes_ += term_bytes(variables_.back().terms.front().second);
  bounds_.push_back(bound);
}

void ExactLp::return_to(const Mark& mark) {
  guide_.restore(mark.state_);
  bounds_.resize(guide_.rows());
  slacks_.resize(rows());
  row_scales_.resize(rows());
  const std::size_t kept = mark.state_.position.size();
  for (std::size_t id = 0; id < variables_.size(); ++id) {
    SparseVector& terms = variables_[id].terms;
    for (; !terms.empty() && (id >= kept || terms.back().first >= rows()); terms.pop_back())
      term_bytes_ -= std::min(term_bytes_, term_bytes(terms.back().second));
  }
  variables_.resize(kept);
}

LpSolution ExactLp::solve(bool guided) {
  if (observer_ != nullptr) observer_(*this);
  const bool stuck = guided && estimate() == Simplex::Status::kInfeasible;
  Pivoting pivoting(*this, guided ? guide_.state().basic : slacks_);
  LpSolution solution = pivoting.run(stuck ? guide_.stuck() : Simplex::kNone);
  if (solution.optimal() && pivoting.basis() != guide_.state().basic) guide_.start_from(pivoting.basis());
  return solution;
}

}  // namespace gridbound
