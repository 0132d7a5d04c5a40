#include "adversaries/synthesis/sketch.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace gridbound {
namespace {

constexpr double kNothing = 1e-9;

class Layer {
 public:
  Layer(const Sketch& sketch, Affine min_bin, Affine max_bin, Affine hair, Layout& layout)
      : sketch_(sketch), min_bin_(min_bin), max_bin_(max_bin), hair_(hair), layout_(layout) {
    layout.steps.clear();
    layout.paths.clear();
    for (const Sketch::Path& path : sketch.paths) {
      layout.paths.push_back({-1, 0, path.weight});
      left_.push_back(sketch.amounts);
    }
  }

  // Paths that go on together.
  struct Group {
    std::size_t first;
    std::size_t end;
    int last;
    std::size_t trapped;  // the algorithm has none of the sizes below this one left
  };

  void follow(Group all, std::size_t depth) {
    for (std::size_t first = all.first; first < all.end;) {
      Group group{first, sketch_.sharing(first, depth + 1).second, all.last, all.trapped};
      first = group.end;
      if (depth == sketch_.paths[group.first].rules.size()) {
        finish(group);
        continue;
      }
      const Sketch::Rule& rule = sketch_.paths[group.first].rules[depth];
      is_empty(rule.packing) ? trap(group, rule.trapped, rule.reach) : give(group, depth);
      follow(group, depth + 1);
    }
  }

 private:
  std::size_t kinds() const { return sketch_.sizes.size(); }

  void add_step(Group& group, double amount, Affine bin) {
    layout_.steps.push_back({group.last, amount, bin});
    group.last = static_cast<int>(layout_.steps.size()) - 1;
  }

  void give(Group& group, std::size_t depth) {
    double amount = sketch_.paths[group.first].rules[depth].most;
    Affine bin = min_bin_;
    for (std::size_t path = group.first; path < group.end; ++path) {
      const FixedPacking& packing = sketch_.paths[path].rules[depth].packing;
      bin = std::max(bin, sketch_.volume_of(packing));
      for (std::size_t kind = 0; kind < kinds(); ++kind) {
        if (packing[kind] > 0) amount = std::min(amount, left_[path][kind] / packing[kind]);
      }
    }
    if (amount < kNothing || bin > max_bin_) return;
    for (std::size_t path = group.first; path < group.end; ++path) {
      for (std::size_t kind = 0; kind < kinds(); ++kind)
        left_[path][kind] -= amount * sketch_.paths[path].rules[depth].packing[kind];
      layout_.paths[path].opt += amount * static_cast<double>(bin.a);
    }
    add_step(group, amount, bin);
  }

  // Bins that OPT fills with what it still has of one size.
  void clear(Group& group, std::size_t kind) {
    Affine bin = sketch_.sizes[kind];
    int each = 1;
    for (; bin < min_bin_ && bin + sketch_.sizes[kind] <= max_bin_; ++each) bin = bin + sketch_.sizes[kind];
    bin = std::max(bin, min_bin_);
    double most = 0;
    for (std::size_t path = group.first; path < group.end; ++path) {
      const double amount = std::exchange(left_[path][kind], 0) / each;
      layout_.paths[path].opt += amount * static_cast<double>(bin.a);
      most = std::max(most, amount);
    }
    if (most >= kNothing) add_step(group, most, bin);
  }

  void trap(Group& group, std::size_t kind, std::size_t reach) {
    if (kind < group.trapped || kind >= kinds()) return;
    const auto& sizes = sketch_.sizes;
    const Affine smallest = sizes[group.trapped];
    Affine bin = smallest + smallest - hair_;
    if (bin < min_bin_) {
      // No bin holds one item only. The least that wastes nearly an item is an ordinary batch, and ends the
      // path.
      for (std::size_t each = 0; each < kinds(); ++each) clear(group, each);
      for (bin = sizes[kind] - hair_; bin < min_bin_ || reach-- % kMaxHuntSizes > 0;) bin = bin + sizes[kind];
      add_step(group, std::reduce(sketch_.amounts.begin(), sketch_.amounts.end()), std::min(bin, max_bin_));
      group.trapped = kinds();
      return;
    }
    bin = std::min(bin, max_bin_);
    for (std::size_t other = group.trapped; other < kinds(); ++other) {
      // Staying below an item of about twice the size costs nothing in the limit.
      bool spared = other > kind + reach || (sizes[other].a >= 2 * smallest.a && sizes[other] > min_bin_);
      for (std::size_t path = group.first; other > kind && path < group.end; ++path)
        spared = spared || left_[path][other] > kNothing;
      if (spared) bin = std::min(bin, sizes[other] - hair_);
    }
    if (bin < sizes[kind] || bin < min_bin_) return;
    for (std::size_t each = 0; each <= kind; ++each) clear(group, each);
    add_step(group, 0, bin);
    while (group.trapped < kinds() && sizes[group.trapped] <= bin) ++group.trapped;
  }

  void finish(Group group) {
    for (std::size_t kind = 0; kind < kinds(); ++kind) clear(group, kind);
    for (std::size_t kind = 0; kind < kinds(); ++kind) trap(group, kind, kMaxHuntSizes);
    layout_.paths[group.first].last = group.last;
  }

  const Sketch& sketch_;
  Affine min_bin_;
  Affine max_bin_;
  Affine hair_;
  Layout& layout_;
  Few<std::array<double, kMaxHuntSizes>, kMaxHuntPaths> left_;  // OPT's, by path
};

// The rules for one batch of one path.
std::vector<Sketch::Rule> rules_for(const ScaledTree& tree, const TreeProof& proof, std::size_t path,
                                    std::size_t node) {
  std::vector<Sketch::Rule> rules;
  bool used = false;
  std::size_t paths = 0;
  for (std::size_t other = 0; other < tree.paths().size(); ++other) {
    paths += std::ranges::count(tree.paths()[other], node);
    for (const Share& share : proof.opt[other].shares) {
      used = used || share.node == node;
      if (share.node == node && other == path)
        rules.push_back({fixed_packing(share.packing), approximate(share.amount)});
    }
  }
  const auto fitting =
      std::ranges::upper_bound(tree.items(), tree.nodes()[node].size, {}, &ScaledTree::Item::size) -
      tree.items().begin();
  if (!used && fitting > 0) return {{{}, 0, static_cast<std::uint8_t>(fitting - 1), 0}};
  if (!used || paths == 1) return rules;
  return {{rules.empty() ? FixedPacking{1} : std::ranges::max(rules, {}, &Sketch::Rule::most).packing,
           approximate(tree.nodes()[node].amount.value())}};
}

}  // namespace

std::pair<std::size_t, std::size_t> Sketch::sharing(std::size_t path, std::size_t depth) const {
  std::size_t end = path + 1;
  while (end < paths.size() && paths[end].shared >= depth) ++end;
  while (path > 0 && paths[path].shared >= depth) --path;
  return {path, end};
}

void Sketch::erase_rule(std::size_t path, std::size_t depth) {
  const auto [first, end] = sharing(path, depth + 1);
  for (std::size_t at = first; at < end; ++at) {
    paths[at].rules.erase(paths[at].rules.begin() + static_cast<std::ptrdiff_t>(depth));
    if (at > first) --paths[at].shared;
  }
}

void Sketch::remove_path(std::size_t path) {
  if (paths.size() == 1) return;
  if (path + 1 < paths.size()) paths[path + 1].shared = std::min(paths[path].shared, paths[path + 1].shared);
  paths.erase(paths.begin() + static_cast<std::ptrdiff_t>(path));
}

Affine Sketch::volume_of(const FixedPacking& packing) const {
  Affine volume;
  for (std::size_t kind = 0; kind < sizes.size(); ++kind) {
    volume = volume + Affine{packing[kind] * sizes[kind].a, packing[kind] * sizes[kind].b};
  }
  return volume;
}

FixedPacking fixed_packing(const Packing& packing) {
  FixedPacking fixed{};
  for (std::size_t kind = 0; kind < std::min(packing.size(), kMaxHuntSizes); ++kind) {
    fixed[kind] = static_cast<std::uint8_t>(std::min(packing[kind], 255));
  }
  return fixed;
}

Ratio simplest_near(double value, double tolerance) {
  constexpr double kUnit = 0x1p40;
  const auto fixed = [](double number) {
    return Ratio(static_cast<Wide>(std::max(number, 0.0) * kUnit), Wide{1} << 40U);
  };
  return simplest_between(fixed(value - tolerance), fixed(value + tolerance));
}

bool lay_out(const Sketch& sketch, const HuntSpace& space, Layout& layout) {
  // Bins far above the smallest item have too many packings, and waste too little, to be worth a look.
  const Affine max_bin = space.max_bin.value_or(Affine{24 * sketch.sizes.front().a, 0});
  const Affine min_bin = space.least_bin(sketch.sizes.back()).value_or(Affine{});
  if (sketch.sizes.size() > space.most_sizes || sketch.sizes.front().a < 1 || sketch.sizes.back() > max_bin ||
      min_bin > max_bin ||
      std::ranges::adjacent_find(sketch.sizes, std::greater_equal()) != sketch.sizes.end()) {
    return false;
  }
  Layer(sketch, min_bin, max_bin, space.hair, layout).follow({0, sketch.paths.size(), -1, 0}, 0);
  return std::ranges::all_of(layout.paths, [](const Layout::Path& path) { return path.opt > kNothing; });
}

BatchTree tree_of(const Sketch& sketch, const HuntSpace& space) {
  Layout layout;
  if (!lay_out(sketch, space, layout)) throw InputError("the sketch lies outside the space");
  return tree_of(sketch.sizes, sketch.amounts, layout, space);
}

BatchTree tree_of(const Few<Affine, kMaxHuntSizes>& sizes, const std::array<double, kMaxHuntSizes>& amounts,
                  const Layout& layout, const HuntSpace& space) {
  const auto near = [](double amount) { return rational(simplest_near(amount, 1e-11 * (1 + amount))); };
  BatchTree tree{{}, space.max_bin.value_or(sizes.back()), {}, space.least_bin(sizes.back())};
  for (std::size_t kind = 0; kind < sizes.size(); ++kind)
    tree.items.push_back({near(amounts[kind]), sizes[kind]});
  for (const Layout::Path& path : layout.paths) {
    std::vector<Batch>& batches = tree.paths.emplace_back();
    for (int at = path.last; at >= 0; at = layout.steps[at].parent) {
      batches.insert(batches.begin(), {near(layout.steps[at].amount), layout.steps[at].size});
    }
    Affine trapped;
    for (Batch& batch : batches) {
      tree.max_bin = std::max(tree.max_bin, batch.size);
      if (batch.amount != 0) continue;
      for (const Batch& item : tree.items)
        batch.amount += trapped < item.size && item.size <= batch.size ? item.amount : 0;
      trapped = batch.size;
    }
    std::erase_if(batches, [](const Batch& batch) { return batch.amount == 0; });
  }
  std::erase_if(tree.items, [](const Batch& item) { return item.amount == 0; });
  return tree;
}

Sketch sketch_of(const ScaledTree& tree, const TreeProof& proof) {
  Sketch sketch;
  for (const ScaledTree::Item& item : tree.items()) {
    sketch.amounts[sketch.sizes.size()] = approximate(item.amount);
    sketch.sizes.push_back(item.size);
  }
  std::vector<std::size_t> order(tree.paths().size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::sort(order, {}, [&](std::size_t path) { return tree.paths()[path]; });
  order.resize(std::min(order.size(), kMaxHuntPaths));
  for (std::size_t at = 0; at < order.size(); ++at) {
    Sketch::Path& path = sketch.paths.emplace_back();
    if (!proof.weights.empty()) path.weight = std::max(1e-3, approximate(proof.weights[order[at]]));
    for (const std::size_t node : tree.paths()[order[at]]) {
      for (const Sketch::Rule& rule : rules_for(tree, proof, order[at], node)) {
        if (path.rules.size() < kMaxRules) path.rules.push_back(rule);
      }
      if (at > 0 && std::ranges::count(tree.paths()[order[at - 1]], node) > 0)
        path.shared = path.rules.size();
    }
  }
  // A rule that uses up a size on some path should go on doing so when the amounts change.
  const Sketch limited = sketch;
  for (std::size_t path = 0; path < limited.paths.size(); ++path) {
    std::array<double, kMaxHuntSizes> left = limited.amounts;
    for (std::size_t depth = 0; depth < limited.paths[path].rules.size(); ++depth) {
      const Sketch::Rule& rule = limited.paths[path].rules[depth];
      for (std::size_t kind = 0; kind < limited.sizes.size(); ++kind) {
        left[kind] -= rule.most * rule.packing[kind];
        if (rule.packing[kind] == 0 || left[kind] > kNothing) continue;
        for (auto [other, end] = limited.sharing(path, depth + 1); other < end; ++other)
          sketch.paths[other].rules[depth].most = kUnlimited;
      }
    }
  }
  return sketch;
}

}  // namespace gridbound
