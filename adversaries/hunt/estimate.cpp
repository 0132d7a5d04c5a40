#include "adversaries/hunt/estimate.hpp"

namespace gridbound {
namespace {

constexpr std::size_t kMostVariables = 300;
constexpr int kMostPrograms = 400;
constexpr double kSlack = 1e-7;

}  // namespace

void Estimator::add_fills(Fill fill, std::size_t kind, Affine space, std::size_t first_kind) {
  const Affine size = layout_->items[kind].size;
  for (; fills_.size() <= kMostVariables; ++fill[kind], space = space - size) {
    if (kind > first_kind) add_fills(fill, kind - 1, space, first_kind);
    if (size > space) break;
  }
  if (kind == first_kind && !is_empty(fill)) fills_.push_back(fill);
}

int Estimator::add_node(const Layout::Step& step, int parent, std::size_t first_kind) {
  const std::size_t first = fills_.size();
  if (first_kind < layout_->items.size()) add_fills({}, layout_->items.size() - 1, step.size, first_kind);
  nodes_.push_back({step.amount, step.size, parent, first_kind, first, fills_.size()});
  return static_cast<int>(nodes_.size()) - 1;
}

void Estimator::bins_used(const Node& node, double factor) {
  std::ranges::fill(factors_, 0);
  for (std::size_t variable = node.first; variable < node.end; ++variable) factors_[variable] = factor;
}

void Estimator::items_packed(int last, std::size_t kind) {
  std::ranges::fill(factors_, 0);
  for (int at = last; at >= 0; at = nodes_[at].parent) {
    for (std::size_t variable = nodes_[at].first; variable < nodes_[at].end; ++variable)
      factors_[variable] = fills_[variable][kind];
  }
}

bool Estimator::fits(const Node& node, std::size_t kind) const {
  return kind < layout_->items.size() && layout_->items[kind].size <= node.size;
}

double Estimator::estimate(const Layout& layout, Algorithms algorithms, double wanted) {
  layout_ = &layout;
  nodes_.clear();
  fills_.clear();
  const std::size_t kinds = layout.items.size();
  for (const Layout::Step& step : layout.trunk) add_node(step, static_cast<int>(nodes_.size()) - 1, 0);
  Few<int, kMaxHuntPaths> ends;
  Few<Few<double, kMaxHuntSizes>, kMaxHuntPaths> prices(layout.paths.size());
  double total_weight = 0;
  for (const Layout::Path& path : layout.paths) {
    auto& price = prices[ends.size()];
    int& last = ends.emplace_back(static_cast<int>(path.shared) - 1);
    for (const Layout::Step& step : path.steps) {
      if (step.amount > 0) last = add_node(step, last, price.size());
      while (step.amount == 0 && price.size() < kinds && layout.items[price.size()].size <= step.size) {
        price.push_back(static_cast<double>(step.size.a));
      }
    }
    total_weight += path.weight;
  }
  if (fills_.size() > kMostVariables) return 0;

  // After the packings come each path's trapped items, then the ratios. Tiny unequal costs prevent cycling.
  const bool weighted = algorithms == Algorithms::kRandomized;
  const std::size_t ratios = fills_.size() + layout.paths.size() * kinds;
  factors_.resize(ratios + (weighted ? layout.paths.size() : 1));
  for (std::size_t variable = 0; variable < factors_.size(); ++variable) {
    factors_[variable] = 1e-11 * static_cast<double>(1 + variable * 37 % 61);
    if (variable >= ratios)
      factors_[variable] = weighted ? layout.paths[variable - ratios].weight / total_weight : 1;
  }
  Tableau& root = tableaus_.front();
  root.reset(factors_);
  for (std::size_t path = 0; path < layout.paths.size(); ++path) {
    const std::size_t trapped = fills_.size() + path * kinds;
    for (std::size_t kind = 0; kind < kinds; ++kind) {
      items_packed(ends[path], kind);
      factors_[trapped + kind] = 1;
      root.add_row(factors_, -layout.items[kind].amount);
    }
    std::ranges::fill(factors_, 0);
    const double opt = layout.paths[path].opt;
    for (int at = ends[path]; at >= 0; at = nodes_[at].parent) {
      std::fill_n(&factors_[nodes_[at].first], nodes_[at].end - nodes_[at].first,
                  -static_cast<double>(nodes_[at].size.a) / opt);
    }
    for (std::size_t kind = 0; kind < kinds; ++kind) factors_[trapped + kind] = -prices[path].at(kind) / opt;
    factors_[ratios + (weighted ? path : 0)] = 1;
    root.add_row(factors_, 0);
  }
  for (const Node& node : nodes_) {
    bins_used(node, -1);
    root.add_row(factors_, node.amount);
  }

  best_ = 2;
  wanted_ = wanted;
  programs_ = 0;
  failed_ = false;
  search(0);
  return failed_ || best_ == 2 ? 0 : best_;
}

int Estimator::first_cheat(const Tableau& tableau) {
  for (int at = 0; at < std::ssize(nodes_); ++at) {
    const Node& node = nodes_[at];
    double used = 0;
    for (std::size_t variable = node.first; variable < node.end; ++variable) used += tableau.value(variable);
    for (std::size_t kind = node.first_kind; used < node.amount - kSlack && fits(node, kind); ++kind) {
      double packed = 0;
      for (int before = at; before >= 0; before = nodes_[before].parent) {
        for (std::size_t variable = nodes_[before].first; variable < nodes_[before].end; ++variable) {
          packed += fills_[variable][kind] * tableau.value(variable);
        }
      }
      if (packed < layout_->items[kind].amount - kSlack) return at;
    }
  }
  return -1;
}

void Estimator::search(std::size_t depth) {
  failed_ = failed_ || ++programs_ > kMostPrograms;
  if (failed_ || !tableaus_[depth].solve(best_ - kSlack, failed_)) return;
  const int cheat = first_cheat(tableaus_[depth]);
  if (cheat < 0) {
    best_ = tableaus_[depth].objective();
    return;
  }
  if (depth + 1 == tableaus_.size()) tableaus_.emplace_back();
  const Node& node = nodes_[cheat];
  tableaus_[depth + 1] = tableaus_[depth];
  bins_used(node, 1);
  tableaus_[depth + 1].add_row(factors_, -node.amount);
  search(depth + 1);
  if (best_ < wanted_) return;
  for (std::size_t kind = node.first_kind; fits(node, kind); ++kind) {
    items_packed(cheat, kind);
    tableaus_[depth].add_row(factors_, -layout_->items[kind].amount);
  }
  search(depth);
}

}  // namespace gridbound
