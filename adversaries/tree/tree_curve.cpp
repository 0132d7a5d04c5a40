#include "adversaries/tree/tree_curve.hpp"

#include <algorithm>
#include <set>

namespace gridbound {
namespace {

using AtEnds = std::array<Rational, 2>;

// Carries a proof from one proportion over to a piece. A leaf's rates and dual variables hold for any
// amounts, and its bound is linear in them.
class PieceCarrier {
 public:
  PieceCarrier(const LinearTree& tree, const Piece& piece, Budget& budget)
      : shape_(tree.shape()),
        piece_(piece),
        ends_{tree.at(piece.from.counts()), tree.at(piece.to.counts())},
        budget_(budget) {}

  // `inside` is the tree that was proven.
  bool carry(const ScaledTree& inside, const TreeProof& proof, TreeCurve::ProvenPiece& made) {
    for (std::size_t path = 0; path < shape_.paths().size(); ++path) {
      auto packings = packings_like(inside, path, proof.opt[path].shares, true);
      if (!packings) packings = packings_like(inside, path, proof.opt[path].shares, false);
      if (!packings) return false;
      costs_.push_back({cost_on(shape_, path, (*packings)[0]), cost_on(shape_, path, (*packings)[1])});
      made.opt.push_back(std::move(*packings));
    }
    made.steps = proof.algorithm.proof;
    for (ProofStep& step : made.steps) {
      if (step.split) continue;
      for (std::size_t path = 0; path < costs_.size(); ++path)
        step.dual[path * kNumbersPerPath] /= proof.opt[path].value;
      // Only their proportions matter, and those are short.
      const Rational first =
          abs(*std::ranges::find_if(step.dual, [](const Rational& number) { return number != 0; }));
      for (Rational& number : step.dual) number /= first;
    }
    auto next = made.steps.cbegin();
    return holds(next);
  }

 private:
  static constexpr std::size_t kNumbersPerPath = 3;

  // Mixtures of two packings are legal if each batch is fully used in both, or has all that fits gone in
  // both.
  std::optional<std::array<std::vector<Share>, 2>> packings_like(const ScaledTree& inside, std::size_t path,
                                                                 const std::vector<Share>& shares,
                                                                 bool prefer_used) const {
    std::vector<std::size_t> gone;
    std::vector<ScaledTree::Item> left = inside.items();
    for (const std::size_t id : inside.paths()[path]) {
      const ScaledTree::Node& node = inside.nodes()[id];
      Rational used;
      for (const Share& share : shares) {
        if (share.node != id) continue;
        used += share.amount;
        for (std::size_t kind = 0; kind < left.size(); ++kind)
          left[kind].amount -= share.amount * share.packing[kind];
      }
      const auto still_fits = [&](const ScaledTree::Item& item) {
        return item.amount > 0 && item.size <= node.size;
      };
      if (prefer_used ? used != node.amount : std::ranges::none_of(left, still_fits)) gone.push_back(id);
    }
    auto first = cheapest_packing(ends_[0], path, gone, budget_);
    auto second = cheapest_packing(ends_[1], path, gone, budget_);
    if (!first || !second) return std::nullopt;
    return std::array{std::move(*first), std::move(*second)};
  }

  bool holds(std::vector<ProofStep>::const_iterator& next) {
    budget_.check();
    const ProofStep& step = *next++;
    if (!step.split) return leaf_holds(step.dual);
    used_.insert(*step.split);
    const bool if_used = holds(next);
    used_.erase(*step.split);
    gone_.push_back(*step.split);
    const bool both = if_used && holds(next);
    gone_.pop_back();
    return both;
  }

  bool leaf_holds(const std::vector<Rational>& leaf) const {
    std::vector<Rational> rates(shape_.nodes().size());
    std::vector<Amounts> duals(rates.size());
    Amounts all_duals;
    AtEnds opt;
    auto number = leaf.begin();
    const auto add = [&](std::size_t last, const Rational& rate) {
      const Amounts dual{number[0], number[1]};
      number += 2;
      all_duals = all_duals + dual;
      for (const std::size_t node : shape_.way_to(last)) {
        rates[node] += rate;
        duals[node] = duals[node] + dual;
      }
    };
    for (std::size_t path = 0; path < costs_.size(); ++path) {
      const Rational& rate = *number++;
      opt = {opt[0] + rate * costs_[path][0], opt[1] + rate * costs_[path][1]};
      add(shape_.paths()[path].back(), rate);
    }
    for (const std::size_t node : gone_) add(node, 0);
    AtEnds alg{dot(all_duals, piece_.from.counts()), dot(all_duals, piece_.to.counts())};
    for (std::size_t node = 0; node < rates.size(); ++node) {
      std::optional<Rational> least = used_.contains(node) ? std::nullopt : std::optional<Rational>(0);
      for (const Packing& packing : shape_.nodes()[node].packings) {
        const Rational margin =
            rates[node] * shape_.nodes()[node].size.a - dot(duals[node], {packing[0], packing[1]});
        least = std::min(least.value_or(margin), margin);
      }
      for (const std::size_t end : {0, 1})
        alg.at(end) += ends_.at(end).nodes()[node].amount.value_or(0) * least.value_or(0);
    }
    return piece_.is_reached(alg, opt) && alg[0] + alg[1] > 0;
  }

  const ScaledTree& shape_;
  const Piece& piece_;
  std::array<ScaledTree, 2> ends_;
  Budget& budget_;
  std::vector<AtEnds> costs_;  // OPT's, by path
  std::set<std::size_t> used_;
  std::vector<std::size_t> gone_;
};

class TreeCurveSearch final : public CurveSearch {
 public:
  TreeCurveSearch(const std::vector<LinearTree>& trees, Algorithms algorithms, Budget& budget,
                  TreeCurve& found)
      : trees_(trees), algorithms_(algorithms), budget_(budget), found_(found) {}

 private:
  // Among the trees that hold from one proportion to the other.
  std::optional<TreeCurve::ProvenPoint> best_at(const Amounts& counts, Proportion from, Proportion to) const {
    std::optional<TreeCurve::ProvenPoint> best;
    for (std::size_t at = 0; at < trees_.size(); ++at) {
      if (trees_[at].from() > std::min(from, to) || trees_[at].to() < std::max(from, to)) continue;
      TreeProof proof = gridbound::prove(trees_[at].at(counts), algorithms_, budget_);
      if (!best || proof.ratio() > best->proof.ratio()) best = {at, std::move(proof)};
    }
    return best;
  }

  std::optional<Formula> guess(Proportion at, Proportion towards) override {
    const auto best = algorithms_ == Algorithms::kRandomized ? std::nullopt
                                                             : best_at(just_beside(at, towards), at, towards);
    if (!best) return std::nullopt;
    const auto further = [&](int steps) {
      return gridbound::prove(trees_[best->tree].at(just_beside(at, towards, steps)), algorithms_, budget_)
          .ratio();
    };
    return formula_beside(at, towards, {best->proof.ratio(), further(2), further(3)});
  }

  Attempt prove(const Piece& piece) override {
    for (const Amounts& counts :
         {piece.middle(), just_beside(piece.from, piece.to), just_beside(piece.to, piece.from)}) {
      const auto [tree, proof] = best_at(counts, piece.from, piece.to).value();
      if (proof.ratio() != piece.formula.at(counts)) break;
      TreeCurve::ProvenPiece made{piece, tree, {}, {}};
      if (!PieceCarrier(trees_[tree], piece, budget_).carry(trees_[tree].at(counts), proof, made)) continue;
      found_.pieces.push_back(std::move(made));
      return Attempt::kProven;
    }
    return Attempt::kTooWide;
  }

  std::optional<Curve::Point> prove(Proportion at) override {
    const auto best = best_at(at.counts(), at, at);
    if (!best) return std::nullopt;
    found_.points.emplace(at, *best);
    return Curve::Point{at, best->proof.ratio(), best->proof.ratio()};
  }

  const std::vector<LinearTree>& trees_;
  Algorithms algorithms_;
  Budget& budget_;
  TreeCurve& found_;
};

}  // namespace

std::map<std::pair<std::size_t, Packing>, AtEnds> TreeCurve::ProvenPiece::opt_amounts(
    std::size_t path) const {
  std::map<std::pair<std::size_t, Packing>, AtEnds> amounts;
  for (const std::size_t end : {0, 1}) {
    for (const Share& share : opt[path].at(end)) amounts[{share.node, share.packing}].at(end) = share.amount;
  }
  return amounts;
}

void prove_curve(const std::vector<LinearTree>& trees, Algorithms algorithms, Budget& budget,
                 TreeCurve& found) {
  std::set<Proportion> breaks;
  for (const LinearTree& tree : trees) breaks.insert({tree.from(), tree.to()});
  TreeCurveSearch(trees, algorithms, budget, found).run({breaks.begin(), breaks.end()}, budget, found.curve);
}

}  // namespace gridbound
