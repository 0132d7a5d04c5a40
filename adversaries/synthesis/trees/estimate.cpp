#include "adversaries/synthesis/trees/estimate.hpp"

#include <algorithm>

#include "adversaries/synthesis/parameters.hpp"

namespace gridbound {
namespace {

constexpr double kSlack = 1e-9;
constexpr double kNoEstimate = 1e6;

}  // namespace

void Estimator::add_packings(FixedPacking packing, std::size_t kind, Affine space, std::size_t first_kind) {
  const Affine size = sizes_[kind];
  for (; packings_.size() <= parameters::kMostPackings && packing[kind] < 255;
       ++packing[kind], space = space - size) {
    if (kind > first_kind) add_packings(packing, kind - 1, space, first_kind);
    if (size > space) break;
  }
  if (kind == first_kind && !is_empty(packing)) packings_.push_back(packing);
}

void Estimator::add_row(Demand demand, double bound) {
  demands_.resize(simplex_.rows());
  demands_.push_back(demand);
  simplex_.add_row(terms_, false, bound);
  terms_.clear();
}

void Estimator::add_bins_row(int node, Demand::Kind kind) {
  const double sign = kind == Demand::Kind::kAtMost ? 1 : -1;
  for (Simplex::Index variable = nodes_[node].first; variable < nodes_[node].end; ++variable)
    terms_.push_back({variable, sign});
  add_row({kind, node}, sign * layout_.steps[node].amount);
}

void Estimator::add_items_row(int last, std::size_t kind) {
  if (cases_ != nullptr) terms_.push_back({static_cast<Simplex::Index>(packings_.size() + kind), -1});
  for (int at = last; at >= 0; at = layout_.steps[at].parent) {
    for (Simplex::Index variable = nodes_[at].first; variable < nodes_[at].end; ++variable) {
      if (packings_[variable][kind] > 0)
        terms_.push_back({variable, -static_cast<double>(packings_[variable][kind])});
    }
  }
  add_row({Demand::Kind::kPacked, last, kind}, -amounts_[kind]);
}

bool Estimator::fits(std::size_t node, std::size_t kind) const {
  return kind < sizes_.size() && sizes_[kind] <= layout_.steps[node].size;
}

double Estimator::estimate(const Sketch& sketch, const HuntSpace& space, double wanted) {
  work_ += 100;
  if (!lay_out(sketch, space, layout_)) return 0;
  sizes_ = sketch.sizes;
  amounts_ = sketch.amounts;
  wanted_ = wanted;
  cases_ = nullptr;
  blend_ = 0;
  return solve(space.algorithms == Algorithms::kRandomized);
}

double Estimator::estimate(const Outline& outline, double blend, std::vector<ReplyCase>& cases) {
  work_ += 100;
  layout_ = outline.layout();
  sizes_ = outline.sizes;
  amounts_ = outline.amounts;
  wanted_ = 0;
  cases.clear();
  cases_ = &cases;
  blend_ = blend;
  return solve(false) / (1 + blend * static_cast<double>(layout_.paths.size()));
}

void Estimator::add_columns() {
  std::vector<double> blends(cases_ == nullptr ? 0 : nodes_.size());
  for (const Layout::Path& path : layout_.paths) {
    for (int at = path.last; cases_ != nullptr && at >= 0; at = layout_.steps[at].parent)
      blends[at] += blend_ / path.opt;
  }
  for (std::size_t node = 0; node < nodes_.size(); ++node) {
    for (Simplex::Index variable = nodes_[node].first; variable < nodes_[node].end; ++variable) {
      // Tiny unequal costs prevent cycling, but would spoil the dual variables.
      simplex_.add_column(cases_ == nullptr ? 1e-11 * (1 + variable * 37 % 61)
                                            : blends[node] * static_cast<double>(layout_.steps[node].size.a));
    }
  }
  // An impossible case needs dual variables too, so the algorithm may throw items away, at a fine.
  for (std::size_t kind = 0; cases_ != nullptr && kind < sizes_.size(); ++kind) {
    simplex_.add_column(parameters::kFine * (1 + blend_ * static_cast<double>(layout_.paths.size())) *
                        static_cast<double>(sizes_.back().a) / layout_.paths.front().opt);
  }
}

double Estimator::solve(bool weighted) {
  nodes_.clear();
  packings_.clear();
  for (const Layout::Step& step : layout_.steps) {
    const std::size_t first_kind = step.parent < 0 ? 0 : nodes_[step.parent].next_kind;
    Node node{first_kind, first_kind, static_cast<Simplex::Index>(packings_.size()), 0};
    if (first_kind < sizes_.size()) add_packings({}, sizes_.size() - 1, step.size, first_kind);
    while (step.amount == 0 && fits(nodes_.size(), node.next_kind)) ++node.next_kind;
    node.end = static_cast<Simplex::Index>(packings_.size());
    nodes_.push_back(node);
  }
  if (packings_.size() > parameters::kMostPackings) return 0;

  simplex_.clear();
  add_columns();
  double total_weight = 0;
  for (const Layout::Path& path : layout_.paths) total_weight += path.weight;
  Simplex::Index ratio = weighted ? 0 : simplex_.add_column(1);
  for (std::size_t index = 0; index < layout_.paths.size(); ++index) {
    const Layout::Path& path = layout_.paths[index];
    if (weighted) ratio = simplex_.add_column(path.weight / total_weight);
    for (std::size_t kind = 0; kind < sizes_.size(); ++kind) add_items_row(path.last, kind);
    terms_.push_back({ratio, -1});
    for (int at = path.last; at >= 0; at = layout_.steps[at].parent) {
      for (Simplex::Index variable = nodes_[at].first; variable < nodes_[at].end; ++variable)
        terms_.push_back({variable, static_cast<double>(layout_.steps[at].size.a) / path.opt});
    }
    add_row({Demand::Kind::kCost, path.last, index}, 0);
  }
  for (int node = 0; node < std::ssize(nodes_); ++node) {
    if (layout_.steps[node].amount > 0 && nodes_[node].end > nodes_[node].first)
      add_bins_row(node, Demand::Kind::kAtMost);
  }

  best_ = kNoEstimate;
  programs_ = 0;
  failed_ = false;
  search(0);
  work_ += (3 + programs_) * simplex_.rows() * (simplex_.rows() + packings_.size()) / 64;
  return failed_ || best_ == kNoEstimate ? 0 : best_;
}

// Whether the reply skips bins of the batch although items that fit are left.
bool Estimator::cheats_in(int node) const {
  double skipped = layout_.steps[node].amount;
  for (Simplex::Index variable = nodes_[node].first; variable < nodes_[node].end; ++variable)
    skipped -= simplex_.value(variable);
  for (std::size_t kind = nodes_[node].first_kind; skipped > 10 * kSlack && fits(node, kind); ++kind) {
    double left = amounts_[kind] - (cases_ == nullptr ? 0 : simplex_.value(packings_.size() + kind));
    for (int before = node; before >= 0; before = layout_.steps[before].parent) {
      for (Simplex::Index variable = nodes_[before].first; variable < nodes_[before].end; ++variable)
        left -= packings_[variable][kind] * simplex_.value(variable);
    }
    if (left > 10 * kSlack) return true;
  }
  return false;
}

ReplyCase Estimator::present_case() const {
  ReplyCase found{std::vector<ReplyCase::Step>(nodes_.size())};
  for (Simplex::Index row = 0; row < simplex_.rows(); ++row) {
    const auto [kind, node, index] = demands_[row];
    const double dual = -simplex_.dual(row) > 1e-12 ? -simplex_.dual(row) : 0;
    if (kind == Demand::Kind::kAllUsed) found.steps[node].used = true;
    if (kind == Demand::Kind::kPacked) found.duals[index] += dual;
    for (int at = node; at >= 0; at = layout_.steps[at].parent) {
      if (kind == Demand::Kind::kCost) found.steps[at].weight += (dual + blend_) / layout_.paths[index].opt;
      if (kind == Demand::Kind::kPacked && index >= nodes_[at].first_kind)
        found.steps[at].duals[index] += dual;
    }
  }
  return found;
}

void Estimator::search(std::size_t depth) {
  const Simplex::Status status = simplex_.solve(budget_, cases_ == nullptr ? best_ - kSlack : kNoEstimate);
  failed_ = failed_ || ++programs_ > parameters::kMostPrograms || status == Simplex::Status::kStalled;
  if (failed_ || status != Simplex::Status::kOptimal) return;
  const bool is_lower = simplex_.objective() < best_ - kSlack;
  if (!is_lower && cases_ == nullptr) return;
  // A case that nearly binds is split too, or its weak bound would keep the amounts from moving.
  const ReplyCase bound = cases_ == nullptr ? ReplyCase() : present_case();
  const bool is_near = simplex_.objective() < best_ + parameters::kNearlyBinding;
  int cheat = 0;
  const auto first_cheat = [&](bool weighted) {
    for (cheat = 0; cheat < std::ssize(nodes_); ++cheat) {
      if ((!weighted || bound.steps[cheat].weight > 0) && cheats_in(cheat)) return true;
    }
    return false;
  };
  const bool splits = (cases_ != nullptr && is_near && first_cheat(true)) || (is_lower && first_cheat(false));
  if (!splits) {
    best_ = std::min(best_, simplex_.objective());
    if (cases_ != nullptr) cases_->push_back(bound);
    return;
  }
  if (depth == saved_.size()) saved_.emplace_back();
  saved_[depth] = simplex_.state();
  add_bins_row(cheat, Demand::Kind::kAllUsed);
  search(depth + 1);
  if (best_ < wanted_ || failed_) return;
  simplex_.restore(saved_[depth]);
  for (std::size_t kind = nodes_[cheat].first_kind; fits(cheat, kind); ++kind) add_items_row(cheat, kind);
  search(depth);
}

}  // namespace gridbound
