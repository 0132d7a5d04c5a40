#include "adversaries/hunt/sketch.hpp"

#include <algorithm>
#include <cmath>

namespace gridbound {
namespace {

constexpr double kNothing = 1e-9;
constexpr Affine kHair{0, 1};

class PathLayer {
 public:
  PathLayer(const Sketch& sketch, const Layout& layout, Affine max_bin, Layout::Path& path)
      : sketch_(sketch), max_bin_(max_bin), path_(path) {
    for (const Layout::Step& item : layout.items) left_.push_back(item.amount);
  }

  void pack(const Fill& fill, double amount, Affine bin) {
    for (std::size_t kind = 0; kind < left_.size(); ++kind) left_[kind] -= amount * fill[kind];
    path_.opt += amount * static_cast<double>(bin.a);
  }

  void give(const Fill& fill, double most) {
    for (std::size_t kind = 0; kind < left_.size(); ++kind) {
      if (fill[kind] > 0) most = std::min(most, left_[kind] / fill[kind]);
    }
    const Affine bin = volume_of(sketch_, fill);
    if (most < kNothing || bin > max_bin_) return;
    pack(fill, most, bin);
    path_.steps.push_back({most, bin});
  }

  void trap(std::size_t kind, std::size_t reach) {
    if (kind < trapped_ || kind >= left_.size()) return;
    const auto& sizes = sketch_.sizes;
    Affine bin = std::min(max_bin_, sizes[trapped_] + sizes[trapped_] - kHair);
    for (std::size_t other = 0; other < sizes.size(); ++other) {
      // Staying below an item of about twice the size costs nothing in the limit.
      const bool twice = sizes[other].a >= 2 * sizes[trapped_].a;
      if (left_[other] > kNothing || other > kind + reach || twice) bin = std::min(bin, sizes[other] - kHair);
    }
    if (bin < sizes[kind]) return;
    path_.steps.push_back({0, bin});
    while (trapped_ < sizes.size() && sizes[trapped_] <= bin) ++trapped_;
  }

  void finish() {
    for (std::size_t kind = 0; kind < left_.size(); ++kind) {
      Fill one{};
      one[kind] = 1;
      give(one, left_[kind]);
    }
    for (std::size_t kind = 0; kind < left_.size(); ++kind) trap(kind, kMaxHuntSizes);
  }

 private:
  const Sketch& sketch_;
  Affine max_bin_;
  Layout::Path& path_;
  Few<double, kMaxHuntSizes> left_;  // OPT's
  std::size_t trapped_ = 0;          // the algorithm has none of the sizes below this one left
};

// Whole amounts, divided by a few counts of at most 6, have a denominator that divides this.
Rational near_fraction(double amount) {
  constexpr long kDenominator = 43'200;
  Rational near(std::lround(amount * kDenominator), kDenominator);
  near.canonicalize();
  return near;
}

Fill fill_of(const Packing& packing) {
  Fill fill{};
  for (std::size_t kind = 0; kind < std::min(packing.size(), kMaxHuntSizes); ++kind) {
    fill[kind] = static_cast<std::uint8_t>(std::min(packing[kind], 6));
  }
  return fill;
}

}  // namespace

std::optional<Layout> lay_out(const Sketch& sketch, const HuntSpace& space) {
  const std::size_t kinds = sketch.sizes.size();
  // Bins far above the smallest item have too many packings, and waste too little, to be worth a look.
  const Affine max_bin = space.max_bin.value_or(Affine{16 * sketch.sizes.front().a, 0});
  if (kinds > space.most_sizes || sketch.sizes.front().a < 1 || sketch.sizes.back() > max_bin ||
      std::ranges::adjacent_find(sketch.sizes, std::greater_equal()) != sketch.sizes.end()) {
    return std::nullopt;
  }
  Layout layout;
  for (const Affine size : sketch.sizes) layout.items.push_back({0, size});
  for (const Sketch::Path& path : sketch.paths) {
    std::array<double, kMaxHuntSizes> taken{};
    for (std::size_t batch = 0; batch < path.trunk.size(); ++batch) {
      if (batch == layout.trunk.size()) layout.trunk.push_back({sketch.trunk[batch], {}});
      layout.trunk[batch].size = std::max(layout.trunk[batch].size, volume_of(sketch, path.trunk[batch]));
      if (is_empty(path.trunk[batch]) || layout.trunk[batch].size > max_bin) return std::nullopt;
      for (std::size_t kind = 0; kind < kinds; ++kind)
        taken[kind] += sketch.trunk[batch] * path.trunk[batch][kind];
    }
    for (std::size_t kind = 0; kind < kinds; ++kind) {
      layout.items[kind].amount = std::max(layout.items[kind].amount, taken[kind] + sketch.spare[kind]);
    }
  }
  for (const Sketch::Path& path : sketch.paths) {
    PathLayer layer(sketch, layout, max_bin,
                    layout.paths.emplace_back(Layout::Path{path.trunk.size(), {}, 0, path.weight}));
    for (std::size_t batch = 0; batch < path.trunk.size(); ++batch) {
      layer.pack(path.trunk[batch], sketch.trunk[batch], layout.trunk[batch].size);
    }
    for (const Sketch::Rule& rule : path.rules) {
      is_empty(rule.fill) ? layer.trap(rule.trapped, rule.reach) : layer.give(rule.fill, rule.most);
    }
    layer.finish();
    if (layout.paths.back().opt < kNothing) return std::nullopt;
  }
  return layout;
}

BatchTree tree_of(const Layout& layout, const HuntSpace& space) {
  BatchTree tree{{}, space.max_bin.value_or(layout.items.back().size), {}};
  for (const auto& [amount, size] : layout.items) tree.items.push_back({near_fraction(amount), size});
  for (const Layout::Path& path : layout.paths) {
    std::vector<Batch>& batches = tree.paths.emplace_back();
    for (std::size_t batch = 0; batch < path.shared; ++batch) {
      batches.push_back({near_fraction(layout.trunk[batch].amount), layout.trunk[batch].size});
    }
    Affine trapped;
    for (const auto& [amount, size] : path.steps) {
      Batch& batch = batches.emplace_back(Batch{near_fraction(amount), size});
      if (amount != 0) continue;
      for (const Batch& item : tree.items)
        batch.amount += trapped < item.size && item.size <= size ? item.amount : 0;
      trapped = size;
    }
    std::erase_if(batches, [](const Batch& batch) { return batch.amount == 0; });
    for (const Batch& batch : batches) tree.max_bin = std::max(tree.max_bin, batch.size);
  }
  std::erase_if(tree.items, [](const Batch& item) { return item.amount == 0; });
  return tree;
}

Sketch sketch_of(const ScaledTree& tree, const TreeProof& proof) {
  const auto shared = [](const std::vector<std::size_t>& a, const std::vector<std::size_t>& b) {
    return std::min<std::size_t>(kMaxTrunk, std::ranges::mismatch(a, b).in1 - a.begin());
  };
  // The trunk is the longest start that two paths share.
  std::vector<std::size_t> trunk;
  for (const auto& a : tree.paths()) {
    for (const auto& b : tree.paths()) {
      if (&a != &b && shared(a, b) > trunk.size())
        trunk.assign(a.begin(), a.begin() + static_cast<std::ptrdiff_t>(shared(a, b)));
    }
  }
  Sketch sketch;
  for (std::size_t kind = 0; kind < tree.items().size(); ++kind) {
    sketch.sizes.push_back(tree.items()[kind].size);
    sketch.spare[kind] = tree.items()[kind].amount.get_d();
  }
  for (std::size_t index = 0; index < std::min(tree.paths().size(), kMaxHuntPaths); ++index) {
    Sketch::Path& path = sketch.paths.emplace_back();
    std::array<double, kMaxHuntSizes> taken{};
    for (const std::size_t node : tree.paths()[index]) {
      std::vector<Share> shares = proof.opt[index].shares;
      std::erase_if(shares, [&](const Share& share) { return share.node != node; });
      if (path.trunk.size() < shared(trunk, tree.paths()[index])) {
        const double amount = sketch.trunk[path.trunk.size()] = tree.nodes()[node].amount.value().get_d();
        path.trunk.push_back(shares.empty() ? Fill{1}
                                            : fill_of(std::ranges::max(shares, {}, &Share::amount).packing));
        for (std::size_t kind = 0; kind < sketch.sizes.size(); ++kind)
          taken[kind] += amount * path.trunk.back()[kind];
        continue;
      }
      std::vector<Sketch::Rule> rules;
      for (const Share& share : shares) rules.push_back({fill_of(share.packing), share.amount.get_d()});
      const auto fitting =
          std::ranges::upper_bound(sketch.sizes, tree.nodes()[node].size) - sketch.sizes.begin();
      if (shares.empty() && fitting > 0) rules.push_back({{}, 0, static_cast<std::uint8_t>(fitting - 1), 0});
      for (const Sketch::Rule& rule : rules) {
        if (path.rules.size() < kMaxRules) path.rules.push_back(rule);
      }
    }
    for (std::size_t kind = 0; kind < sketch.sizes.size(); ++kind) {
      sketch.spare[kind] =
          std::clamp(tree.items()[kind].amount.get_d() - taken[kind], 0.0, sketch.spare[kind]);
    }
    if (!proof.weights.empty()) path.weight = proof.weights[index].get_d();
  }
  return sketch;
}

}  // namespace gridbound
