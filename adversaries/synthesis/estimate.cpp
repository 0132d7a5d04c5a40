#include "adversaries/synthesis/estimate.hpp"

#include <algorithm>

namespace gridbound {
namespace {

constexpr std::size_t kMostVariables = 500;
constexpr int kMostPrograms = 400;
constexpr double kSlack = 1e-7;
constexpr double kNoEstimate = 100;

}  // namespace

void Estimator::add_packings(FixedPacking packing, std::size_t kind, Affine space, std::size_t first_kind) {
  const Affine size = sketch_->sizes[kind];
  for (; packings_.size() <= kMostVariables && packing[kind] < 255; ++packing[kind], space = space - size) {
    if (kind > first_kind) add_packings(packing, kind - 1, space, first_kind);
    if (size > space) break;
  }
  if (kind == first_kind && !is_empty(packing)) packings_.push_back(packing);
}

// At most the batch's amount or, with the sign −1, at least.
void Estimator::add_bins_row(std::size_t node, double sign) {
  terms_.clear();
  for (Simplex::Index variable = nodes_[node].first; variable < nodes_[node].end; ++variable)
    terms_.push_back({variable, sign});
  simplex_.add_row(terms_, false, sign * layout_.steps[node].amount);
}

void Estimator::add_items_row(int last, std::size_t kind) {
  terms_.clear();
  for (int at = last; at >= 0; at = layout_.steps[at].parent) {
    for (Simplex::Index variable = nodes_[at].first; variable < nodes_[at].end; ++variable) {
      if (packings_[variable][kind] > 0)
        terms_.push_back({variable, -static_cast<double>(packings_[variable][kind])});
    }
  }
  simplex_.add_row(terms_, false, -sketch_->amounts[kind]);
}

bool Estimator::fits(std::size_t node, std::size_t kind) const {
  return kind < sketch_->sizes.size() && sketch_->sizes[kind] <= layout_.steps[node].size;
}

double Estimator::estimate(const Sketch& sketch, const HuntSpace& space, double wanted) {
  work_ += 100;
  if (!lay_out(sketch, space, layout_)) return 0;
  sketch_ = &sketch;
  nodes_.clear();
  packings_.clear();
  for (const Layout::Step& step : layout_.steps) {
    const std::size_t first_kind = step.parent < 0 ? 0 : nodes_[step.parent].next_kind;
    Node node{first_kind, first_kind, static_cast<Simplex::Index>(packings_.size()), 0};
    if (step.amount > 0 && first_kind < sketch.sizes.size())
      add_packings({}, sketch.sizes.size() - 1, step.size, first_kind);
    while (step.amount == 0 && fits(nodes_.size(), node.next_kind))
      packings_.emplace_back()[node.next_kind++] = 1;
    node.end = static_cast<Simplex::Index>(packings_.size());
    nodes_.push_back(node);
  }
  if (packings_.size() > kMostVariables) return 0;

  // Tiny unequal costs prevent cycling.
  simplex_.clear();
  for (std::size_t variable = 0; variable < packings_.size(); ++variable) {
    simplex_.add_column(1e-11 * static_cast<double>(1 + variable * 37 % 61));
  }
  double total_weight = 0;
  for (const Layout::Path& path : layout_.paths) total_weight += path.weight;
  const bool weighted = space.algorithms == Algorithms::kRandomized;
  Simplex::Index ratio = weighted ? 0 : simplex_.add_column(1);
  for (const Layout::Path& path : layout_.paths) {
    if (weighted) ratio = simplex_.add_column(path.weight / total_weight);
    for (std::size_t kind = 0; kind < sketch.sizes.size(); ++kind) add_items_row(path.last, kind);
    terms_.assign(1, {ratio, -1});
    for (int at = path.last; at >= 0; at = layout_.steps[at].parent) {
      for (Simplex::Index variable = nodes_[at].first; variable < nodes_[at].end; ++variable) {
        terms_.push_back({variable, static_cast<double>(layout_.steps[at].size.a) / path.opt});
      }
    }
    simplex_.add_row(terms_, false, 0);
  }
  for (std::size_t node = 0; node < nodes_.size(); ++node) {
    if (layout_.steps[node].amount > 0 && nodes_[node].end > nodes_[node].first) add_bins_row(node, 1);
  }

  best_ = kNoEstimate;
  wanted_ = wanted;
  programs_ = 0;
  failed_ = false;
  search(0);
  work_ += (3 + programs_) * simplex_.rows() * (simplex_.rows() + packings_.size()) / 64;
  return failed_ || best_ == kNoEstimate ? 0 : best_;
}

int Estimator::first_cheat() const {
  for (int at = 0; at < std::ssize(nodes_); ++at) {
    double skipped = layout_.steps[at].amount;
    for (Simplex::Index variable = nodes_[at].first; variable < nodes_[at].end; ++variable)
      skipped -= simplex_.value(variable);
    for (std::size_t kind = nodes_[at].first_kind; skipped > kSlack && fits(at, kind); ++kind) {
      double left = sketch_->amounts[kind];
      for (int before = at; before >= 0; before = layout_.steps[before].parent) {
        for (Simplex::Index variable = nodes_[before].first; variable < nodes_[before].end; ++variable) {
          left -= packings_[variable][kind] * simplex_.value(variable);
        }
      }
      if (left > kSlack) return at;
    }
  }
  return -1;
}

void Estimator::search(std::size_t depth) {
  const Simplex::Status status = simplex_.solve(budget_, best_ - kSlack);
  failed_ = failed_ || ++programs_ > kMostPrograms || status == Simplex::Status::kStalled;
  if (failed_ || status != Simplex::Status::kOptimal || simplex_.objective() >= best_ - kSlack) return;
  const int cheat = first_cheat();
  if (cheat < 0) {
    best_ = simplex_.objective();
    return;
  }
  if (depth == saved_.size()) saved_.emplace_back();
  saved_[depth] = simplex_.state();
  add_bins_row(cheat, -1);
  search(depth + 1);
  if (best_ < wanted_ || failed_) return;
  simplex_.restore(saved_[depth]);
  for (std::size_t kind = nodes_[cheat].first_kind; fits(cheat, kind); ++kind) add_items_row(cheat, kind);
  search(depth);
}

}  // namespace gridbound
