#include "adversaries/tree/binding_paths.hpp"

#include <algorithm>
#include <map>

namespace gridbound {
namespace {

class PathSearch {
 public:
  PathSearch(const ScaledTree& tree, Budget& budget, RationalInterval& known)
      : tree_(tree), budget_(budget), known_(known) {}

  struct Attempt {
    std::vector<Goal> binding;
    ProgramOptimum play;  // its shares cover all goals, unless its value is above the bar
  };

  // Looks for a play that keeps every goal to the bar or, without one, to the least ratio possible.
  Attempt attempt(const std::vector<Goal>& goals, const Outset& outset, const std::optional<Rational>& bar) {
    for (Attempt made{{goals.front()}, {}};;) {
      made.play = best_fractional_play(tree_, made.binding, budget_, outset);
      if (!bar) known_.lower = std::max(known_.lower, made.play.value);
      if (bar && made.play.value > *bar) return made;
      const std::optional<Goal> failed = continue_down(goals, outset, bar.value_or(made.play.value), made);
      if (!failed) return made;
      made.binding.push_back(*failed);
    }
  }

 private:
  // Adds shares for each branch that leaves the binding paths. Returns a goal of the branch that is furthest
  // above the bar.
  std::optional<Goal> continue_down(const std::vector<Goal>& goals, const Outset& outset, const Rational& bar,
                                    Attempt& made) {
    std::map<std::size_t, std::vector<Goal>> branches;  // by first node
    for (const Goal& goal : goals) {
      const auto is_binding = [&](std::size_t node) {
        return std::ranges::any_of(made.binding, [&](const Goal& each) {
          return std::ranges::count(tree_.paths()[each.path], node) > 0;
        });
      };
      const std::vector<std::size_t>& path = tree_.paths()[goal.path];
      if (const auto first = std::ranges::find_if_not(path, is_binding); first != path.end())
        branches[*first].push_back(goal);
    }
    std::optional<Goal> failed;
    Rational highest = bar;
    for (const auto& [node, members] : branches) {
      const Attempt below = attempt(members, outset_before(node, outset, made.play.shares), bar);
      made.play.shares.insert(made.play.shares.end(), below.play.shares.begin(), below.play.shares.end());
      if (below.play.value <= highest) continue;
      highest = below.play.value;
      failed = below.binding.back();
    }
    return failed;
  }

  Outset outset_before(std::size_t node, Outset outset, const std::vector<Share>& shares) const {
    const std::vector<std::size_t> way = tree_.way_to(node);
    outset.depth = way.size() - 1;
    while (outset.left.size() < tree_.items().size())
      outset.left.push_back(tree_.items()[outset.left.size()].amount);
    for (const Share& share : shares) {
      if (std::ranges::count(way, share.node) == 0) continue;
      outset.paid += share.amount * tree_.nodes()[share.node].size.a;
      for (std::size_t kind = 0; kind < outset.left.size(); ++kind)
        outset.left[kind] -= share.amount * share.packing[kind];
    }
    return outset;
  }

  const ScaledTree& tree_;
  Budget& budget_;
  RationalInterval& known_;
};

}  // namespace

ProgramOptimum play_by_binding_paths(const ScaledTree& tree, const std::vector<Goal>& goals, Budget& budget,
                                     RationalInterval& known) {
  auto [binding, play] = PathSearch(tree, budget, known).attempt(goals, {}, std::nullopt);
  std::ranges::stable_sort(play.shares, {}, &Share::node);
  // The other paths have no weight and no dual variables.
  const auto width = std::ssize(tree.items()) + 1;
  for (ProofStep& step : play.proof) {
    if (step.split) continue;
    std::vector<Rational> dual(goals.size() * width);
    auto from = step.dual.begin();
    for (const Goal& goal : binding) {
      std::copy_n(from, width,
                  dual.begin() + (std::ranges::find(goals, goal.path, &Goal::path) - goals.begin()) * width);
      from += width;
    }
    dual.insert(dual.end(), from, step.dual.end());
    step.dual = std::move(dual);
  }
  return play;
}

}  // namespace gridbound
