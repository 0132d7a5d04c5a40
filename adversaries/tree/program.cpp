#include "adversaries/tree/program.hpp"

#include <algorithm>

#include "adversaries/tree/exact_lp.hpp"

namespace gridbound {
namespace {

using Terms = LinearProgram::Terms;

class BranchAndBound {
 public:
  BranchAndBound(const ScaledTree& tree, const std::vector<Goal>& goals, Budget& budget)
      : tree_(tree), goals_(goals), budget_(budget), memory_(budget) {
    for (const Goal& goal : goals) {
      for (const std::size_t node : tree.paths()[goal.path]) {
        if (first_variable_.try_emplace(node, program_.variables).second)
          program_.variables += tree.nodes()[node].packings.size();
      }
    }
    const std::size_t largest = program_.variables++;
    for (const Goal& goal : goals) add_goal(goal, goal.weight ? program_.variables++ : largest);
    for (const auto& [node, first] : first_variable_) {
      if (const auto& amount = tree.nodes()[node].amount)
        program_.rows.push_back({bins_used(node), false, *amount});
    }
  }

  ProgramOptimum run() {
    search();
    return {best_value_.value(), std::move(shares_), std::move(proof_)};
  }

 private:
  std::size_t kinds() const { return tree_.items().size(); }

  Terms bins_used(std::size_t node) const {
    Terms terms;
    for (std::size_t at = 0; at < tree_.nodes()[node].packings.size(); ++at)
      terms[first_variable_.at(node) + at] = 1;
    return terms;
  }

  // All items of the size are packed by the end of the batch.
  LinearProgram::Row all_packed(std::size_t last, std::size_t kind) const {
    LinearProgram::Row row{{}, true, tree_.items()[kind].amount};
    for (const std::size_t node : tree_.way_to(last)) {
      std::size_t variable = first_variable_.at(node);
      for (const Packing& packing : tree_.nodes()[node].packings) {
        if (packing[kind] > 0) row.terms[variable] = packing[kind];
        ++variable;
      }
    }
    return row;
  }

  // A goal's rows: its cost is at most OPT times the variable `ratio`, and all items get packed.
  void add_goal(const Goal& goal, std::size_t ratio) {
    program_.objective[ratio] = goal.weight.value_or(1);
    Terms cost{{ratio, -goal.opt}};
    for (const std::size_t node : tree_.paths()[goal.path]) {
      for (const auto& [variable, one] : bins_used(node)) cost[variable] = tree_.nodes()[node].size.a;
    }
    program_.rows.push_back({std::move(cost), false, 0});
    for (std::size_t kind = 0; kind < kinds(); ++kind)
      program_.rows.push_back(all_packed(tree_.paths()[goal.path].back(), kind));
  }

  std::vector<LinearProgram::Row> all_gone(std::size_t node) const {
    std::vector<LinearProgram::Row> rows;
    for (std::size_t kind = 0; kind < kinds() && tree_.items()[kind].size <= tree_.nodes()[node].size;
         ++kind) {
      rows.push_back(all_packed(node, kind));
    }
    return rows;
  }

  // The first batch in which the solution skips bins although items that fit are left.
  std::optional<std::size_t> first_cheat(const LpSolution& solution) const {
    const auto holds = [&](const LinearProgram::Row& row) {
      Rational sum;
      for (const auto& [variable, factor] : row.terms) sum += factor * solution.primal[variable];
      return sum == row.bound;
    };
    for (const auto& [node, first] : first_variable_) {
      const auto& amount = tree_.nodes()[node].amount;
      if (amount && !holds({bins_used(node), true, *amount}) && !std::ranges::all_of(all_gone(node), holds))
        return node;
    }
    return std::nullopt;
  }

  void search() {
    budget_.check();
    budget_.advance(1);
    const LpSolution solution = solve_exactly(program_);
    if (!solution.feasible || (best_value_ && solution.value >= *best_value_)) return add_leaf(solution);
    const std::optional<std::size_t> node = first_cheat(solution);
    if (!node) {
      keep(solution);
      return add_leaf(solution);
    }
    proof_.push_back({node, {}});
    const std::size_t rows = program_.rows.size();
    program_.rows.push_back({bins_used(*node), true, tree_.nodes()[*node].amount.value()});
    search();
    program_.rows.resize(rows);
    for (LinearProgram::Row& row : all_gone(*node)) program_.rows.push_back(std::move(row));
    gone_rows_.emplace_back(rows, program_.rows.size());
    search();
    gone_rows_.pop_back();
    program_.rows.resize(rows);
  }

  void keep(const LpSolution& solution) {
    best_value_ = solution.value;
    shares_.clear();
    for (const auto& [node, first] : first_variable_) {
      std::size_t variable = first;
      for (const Packing& packing : tree_.nodes()[node].packings) {
        if (const Rational& amount = solution.primal[variable++]; amount != 0)
          shares_.push_back({node, packing, amount});
      }
    }
  }

  // A dual weight may fall short of the goal's. Raising it only makes bins dearer, so the bound stands.
  void add_leaf(const LpSolution& solution) {
    std::vector<Rational> dual;
    std::size_t row = 0;
    for (const Goal& goal : goals_) {
      const Rational weight = -solution.dual[row++] * goal.opt;
      dual.push_back(solution.feasible ? goal.weight.value_or(weight) : Rational(0));
      for (std::size_t kind = 0; kind < kinds(); ++kind) dual.push_back(solution.dual[row++]);
    }
    for (const auto& [first, end] : gone_rows_) {
      for (row = first; row < first + kinds(); ++row)
        dual.push_back(row < end ? solution.dual[row] : Rational(0));
    }
    memory_.grow(dual.size() * 128);
    proof_.push_back({std::nullopt, std::move(dual)});
  }

  const ScaledTree& tree_;
  const std::vector<Goal>& goals_;
  Budget& budget_;
  Reservation memory_;
  std::map<std::size_t, std::size_t> first_variable_;  // by node
  LinearProgram program_;
  std::vector<std::pair<std::size_t, std::size_t>> gone_rows_;
  std::optional<Rational> best_value_;
  std::vector<Share> shares_;
  std::vector<ProofStep> proof_;
};

}  // namespace

ProgramOptimum best_fractional_play(const ScaledTree& tree, const std::vector<Goal>& goals, Budget& budget) {
  return BranchAndBound(tree, goals, budget).run();
}

Rational cost_on(const ScaledTree& tree, std::size_t path, const std::vector<Share>& shares) {
  Rational cost;
  for (const Share& share : shares) {
    if (std::ranges::count(tree.paths()[path], share.node) > 0)
      cost += share.amount * tree.nodes()[share.node].size.a;
  }
  return cost;
}

}  // namespace gridbound
