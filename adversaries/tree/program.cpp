#include "adversaries/tree/program.hpp"

#include <algorithm>
#include <map>
#include <span>

#include "engine/lp/exact_lp.hpp"

namespace gridbound {
namespace {

class BranchAndBound {
 public:
  BranchAndBound(const ScaledTree& tree, const std::vector<Goal>& goals, const Outset& outset,
                 RationalInterval* known, Budget& budget)
      : tree_(tree),
        goals_(goals),
        outset_(outset),
        known_(known),
        budget_(budget),
        memory_(budget),
        program_(budget) {
    for (const Goal& goal : goals) {
      for (const std::size_t node : way_to(tree.paths()[goal.path].back())) {
        if (!first_variable_.try_emplace(node, variables_).second) continue;
        for (std::size_t at = 0; at < tree.nodes()[node].packings.size(); ++at)
          variables_ = program_.add_column(0) + 1;
      }
    }
    std::vector<ExactLp::Index> ratios;
    for (const Goal& goal : goals) {
      ratios.push_back(goal.weight || ratios.empty() ? program_.add_column(goal.weight.value_or(1))
                                                     : ratios[0]);
    }
    for (std::size_t at = 0; at < goals.size(); ++at) add_goal(goals[at], ratios[at]);
    for (const auto& [node, first] : first_variable_) {
      if (const auto& amount = tree.nodes()[node].amount) program_.add_row(bins_used(node), false, *amount);
    }
  }

  ProgramOptimum run() {
    if (known_ != nullptr) known_->lower = std::max(known_->lower, program_.solve().value);
    search();
    return {best_value_.value(), std::move(shares_), std::move(proof_)};
  }

  std::optional<std::vector<Share>> run_with(const std::vector<std::size_t>& gone) {
    for (const auto& [node, first] : first_variable_) {
      if (tree_.nodes()[node].amount)
        std::ranges::count(gone, node) > 0 ? require_gone(node) : require_used(node);
    }
    const LpSolution solution = program_.solve();
    if (!solution.optimal()) return std::nullopt;
    keep(solution);
    return std::move(shares_);
  }

 private:
  std::size_t kinds() const { return tree_.items().size(); }
  const Rational& amount_of(std::size_t kind) const {
    return outset_.left.empty() ? tree_.items()[kind].amount : outset_.left[kind];
  }
  bool fits(std::size_t kind, std::size_t node) const {
    return kind < kinds() && tree_.items()[kind].size <= tree_.nodes()[node].size;
  }

  std::vector<std::size_t> way_to(std::size_t node) const {
    const std::vector<std::size_t> way = tree_.way_to(node);
    return {way.begin() + static_cast<std::ptrdiff_t>(outset_.depth), way.end()};
  }

  SparseVector bins_used(std::size_t node) const {
    SparseVector terms;
    for (std::size_t at = 0; at < tree_.nodes()[node].packings.size(); ++at)
      terms.emplace_back(first_variable_.at(node) + at, 1);
    return terms;
  }

  // All items of the size are packed by the end of the batch.
  void require_packed(std::size_t last, std::size_t kind) {
    SparseVector terms;
    for (const std::size_t node : way_to(last)) {
      ExactLp::Index variable = first_variable_.at(node);
      for (const Packing& packing : tree_.nodes()[node].packings) {
        if (packing[kind] > 0) terms.emplace_back(variable, packing[kind]);
        ++variable;
      }
    }
    program_.add_row(terms, true, amount_of(kind));
  }

  // A goal's rows: its cost is at most OPT times the variable `ratio`, and all items get packed.
  void add_goal(const Goal& goal, ExactLp::Index ratio) {
    const std::size_t last = tree_.paths()[goal.path].back();
    SparseVector cost{{ratio, -goal.opt}};
    for (const std::size_t node : way_to(last)) {
      for (const auto& [variable, one] : bins_used(node))
        cost.emplace_back(variable, tree_.nodes()[node].size.a);
    }
    program_.add_row(cost, false, -outset_.paid);
    for (std::size_t kind = 0; kind < kinds(); ++kind) require_packed(last, kind);
  }

  // The batches in which the solution skips bins although items that fit are left, each with the lesser of
  // the two amounts.
  template <class Number, class Value, class Convert>
  std::vector<std::pair<Number, std::size_t>> cheats(Value value, Convert convert,
                                                     const Number& slack) const {
    std::vector<std::pair<Number, std::size_t>> found;
    std::map<std::size_t, std::vector<Number>> left_after;
    for (const auto& [id, first] : first_variable_) {
      const ScaledTree::Node& node = tree_.nodes()[id];
      if (!node.amount) continue;
      std::vector<Number> left;
      if (node.parent && left_after.contains(*node.parent)) left = left_after.at(*node.parent);
      while (left.size() < kinds()) left.push_back(convert(amount_of(left.size())));
      Number skipped = convert(*node.amount);
      for (std::size_t at = 0; at < node.packings.size(); ++at) {
        const Number& used = value(first + at);
        if (used == 0) continue;
        skipped -= used;
        for (std::size_t kind = 0; kind < kinds(); ++kind) left[kind] -= used * node.packings[at][kind];
      }
      Number fitting = 0;
      for (std::size_t kind = 0; fits(kind, id); ++kind) fitting += left[kind];
      if (skipped > slack && fitting > slack) found.emplace_back(std::min(skipped, fitting), id);
      left_after[id] = std::move(left);
    }
    return found;
  }

  void require_used(std::size_t node) {
    program_.add_row(bins_used(node), true, tree_.nodes()[node].amount.value());
  }

  void require_gone(std::size_t node) {
    for (std::size_t kind = 0; fits(kind, node); ++kind) require_packed(node, kind);
  }

  // A split is sound on any batch, so floating point may choose one, and only leaves are solved exactly. A
  // split on a path that does not bind would only double the proof. So it tries those on the binding paths,
  // and takes the one that raises both halves most.
  std::optional<std::size_t> proposed_split() {
    constexpr std::size_t kMostTried = 6;
    if (program_.estimate() != Simplex::Status::kOptimal) return std::nullopt;
    const Simplex& guide = program_.guide();
    const double value = guide.objective();
    const double room = best_value_ ? approximate(*best_value_) - value : value;
    if (room < 1e-9) return std::nullopt;
    auto open = cheats<double>([&](std::size_t at) { return guide.value(at); },
                               [](const Rational& amount) { return approximate(amount); }, 1e-7);
    std::erase_if(open, [&](const auto& cheat) { return std::ranges::count(splits_, cheat.second) > 0; });
    for (auto& [score, node] : open) {
      double weight = 1e-6;
      for (std::size_t at = 0; at < goals_.size(); ++at) {
        if (std::ranges::count(tree_.paths()[goals_[at].path], node) > 0)
          weight += std::abs(guide.dual(at * (kinds() + 1)));
      }
      score *= weight * static_cast<double>(tree_.nodes()[node].size.a);
    }
    std::ranges::sort(open, std::greater());
    if (open.size() < 2 || goals_.size() == 1)
      return open.empty() ? std::nullopt : std::optional(open.front().second);
    open.resize(std::min(open.size(), kMostTried));
    const ExactLp::Mark before = program_.mark();
    for (auto& [score, node] : open) {
      score = 1;
      for (const bool gone : {true, false}) {
        gone ? require_gone(node) : require_used(node);
        const double rise =
            program_.estimate() == Simplex::Status::kOptimal ? guide.objective() - value : room;
        program_.return_to(before);
        // A half that is settled at once costs nothing.
        if (rise > room - 1e-9) return node;
        score *= std::max(rise, 1e-7);
      }
    }
    return std::ranges::max(open, {}, &std::pair<double, std::size_t>::first).second;
  }

  void search() {
    budget_.check();
    budget_.advance(1);
    std::optional<std::size_t> node = proposed_split();
    if (!node) {
      const LpSolution solution = program_.solve();
      if (!solution.optimal() || (best_value_ && solution.value >= *best_value_)) return add_leaf(solution);
      const auto open = cheats<Rational>(
          [&](std::size_t at) -> const Rational& { return solution.primal[at]; }, std::identity(), 0);
      if (!open.empty()) node = open.front().second;
      if (!node) {
        keep(solution);
        return add_leaf(solution);
      }
    }
    proof_.push_back({node, {}});
    splits_.push_back(*node);
    const std::size_t rows = program_.rows();
    {
      const ExactLp::Mark before = program_.mark();
      require_used(*node);
      search();
      program_.return_to(before);
    }
    require_gone(*node);
    gone_rows_.emplace_back(rows, program_.rows());
    search();
    gone_rows_.pop_back();
    splits_.pop_back();
  }

  void keep(const LpSolution& solution) {
    best_value_ = solution.value;
    if (known_ != nullptr) known_->upper = std::min(known_->upper, solution.value);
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
      dual.push_back(solution.optimal() ? goal.weight.value_or(weight) : Rational(0));
      for (std::size_t kind = 0; kind < kinds(); ++kind) dual.push_back(solution.dual[row++]);
    }
    for (const auto& [first, end] : gone_rows_) {
      for (row = first; row < first + kinds(); ++row)
        dual.push_back(row < end ? solution.dual[row] : Rational(0));
    }
    memory_.grow(sizeof(ProofStep) + heap_bytes(dual));
    proof_.push_back({std::nullopt, std::move(dual)});
  }

  const ScaledTree& tree_;
  const std::vector<Goal>& goals_;
  const Outset& outset_;
  RationalInterval* known_;
  Budget& budget_;
  Reservation memory_;
  ExactLp program_;
  ExactLp::Index variables_ = 0;
  std::map<std::size_t, ExactLp::Index> first_variable_;  // by node
  std::vector<std::size_t> splits_;
  std::vector<std::pair<std::size_t, std::size_t>> gone_rows_;
  std::optional<Rational> best_value_;
  std::vector<Share> shares_;
  std::vector<ProofStep> proof_;
};

}  // namespace

ProgramOptimum best_fractional_play(const ScaledTree& tree, const std::vector<Goal>& goals, Budget& budget,
                                    const Outset& outset, RationalInterval* known) {
  return BranchAndBound(tree, goals, outset, known, budget).run();
}

std::optional<std::vector<Share>> cheapest_packing(const ScaledTree& tree, std::size_t path,
                                                   const std::vector<std::size_t>& gone, Budget& budget) {
  const std::vector<Goal> goals{{path, tree.nodes().back().size.a, std::nullopt}};
  const Outset outset;
  return BranchAndBound(tree, goals, outset, nullptr, budget).run_with(gone);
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
