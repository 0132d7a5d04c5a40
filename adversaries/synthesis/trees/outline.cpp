#include "adversaries/synthesis/trees/outline.hpp"

#include <algorithm>
#include <map>

#include "adversaries/synthesis/parameters.hpp"

namespace gridbound {
namespace {

void lay_out_below(const Branch& branch, int step, Layout& layout) {
  if (branch.next.empty()) layout.paths.push_back({step, branch.opt, 1});
  for (const Branch& next : branch.next) {
    layout.steps.push_back({step, next.amount, next.size});
    lay_out_below(next, static_cast<int>(layout.steps.size()) - 1, layout);
  }
}

void list_below(Branch& branch, std::vector<Branch*>& batches) {
  for (Branch& next : branch.next) {
    batches.push_back(&next);
    list_below(next, batches);
  }
}

void scale_below(Branch& branch, double factor) {
  branch.amount *= factor;
  branch.opt *= factor;
  for (Branch& next : branch.next) scale_below(next, factor);
}

std::size_t paths_below(const Branch& branch) {
  std::size_t paths = 0;
  for (const Branch& next : branch.next) paths += paths_below(next);
  return std::max<std::size_t>(paths, 1);
}

class Tidier {
 public:
  Tidier(const Outline& outline, const BinMenu& menu) : sizes_(outline.sizes), menu_(menu) {}

  // The sizes below `trapped` are gone by the end of the batch.
  void tidy_below(Branch& branch, std::size_t trapped) const {
    for (std::size_t at = 0; at < branch.next.size();) {
      if (trapped < sizes_.size() && sizes_[trapped] <= branch.next[at].size) {
        ++at;
        continue;
      }
      Branch idle = std::move(branch.next[at]);
      branch.next.erase(branch.next.begin() + static_cast<std::ptrdiff_t>(at));
      branch.opt = idle.opt;
      std::ranges::move(idle.next, std::back_inserter(branch.next));
    }
    if (branch.next.empty() && trapped < sizes_.size())
      branch.next.push_back({closing_trap(trapped), 0, {}, branch.opt});
    for (Branch& next : branch.next) {
      const auto fitting =
          static_cast<std::size_t>(std::ranges::upper_bound(sizes_, next.size) - sizes_.begin());
      tidy_below(next, next.is_trap() ? fitting : trapped);
      if (next.is_trap() || next.next.size() != 1 || next.next[0].size != next.size || next.next[0].is_trap())
        continue;
      Branch both = std::move(next.next[0]);
      both.amount += next.amount;
      next = std::move(both);
    }
  }

 private:
  // The largest that holds just one item of the size, and no larger item unless that is hardly larger.
  Affine closing_trap(std::size_t kind) const {
    Affine twice = sizes_[kind] + sizes_[kind];
    for (const Affine size : sizes_) twice = size.a == twice.a ? std::min(twice, size) : twice;
    const auto above = std::ranges::lower_bound(menu_.traps, twice);
    return above == menu_.traps.begin() || above[-1] < sizes_[kind] ? menu_.max_bin : above[-1];
  }

  const Few<Affine, kMaxHuntSizes>& sizes_;
  const BinMenu& menu_;
};

void add_children(Branch& branch, std::optional<std::size_t> parent, const ScaledTree& tree,
                  const TreeProof& proof) {
  for (std::size_t node = 0; node < tree.nodes().size(); ++node) {
    if (tree.nodes()[node].parent != parent) continue;
    Branch made{tree.nodes()[node].size};
    std::size_t paths = 0;
    for (std::size_t path = 0; path < tree.paths().size(); ++path) {
      if (std::ranges::count(tree.paths()[path], node) == 0) continue;
      Rational used;
      for (const Share& share : proof.opt[path].shares) used += share.node == node ? share.amount : 0;
      made.amount = std::max(made.amount, approximate(used));
      made.opt = approximate(proof.opt[path].value);
      ++paths;
    }
    const std::optional<Rational>& given = tree.nodes()[node].amount;
    const bool has_rest =
        !made.is_trap() && paths == 1 && (!given || approximate(*given) > made.amount * (1 + 1e-6));
    if (has_rest) made.next.push_back({made.size, 0, {}, made.opt});
    add_children(has_rest ? made.next[0] : made, node, tree, proof);
    branch.next.push_back(std::move(made));
  }
}

}  // namespace

void put_before(Branch& branch, Affine size, double amount) {
  Branch first{size, amount};
  first.next.push_back(std::move(branch));
  branch = std::move(first);
}

double Outline::volume() const {
  double sum = 0;
  for (std::size_t kind = 0; kind < sizes.size(); ++kind)
    sum += amounts[kind] * static_cast<double>(sizes[kind].a);
  return sum;
}

void Outline::scale(double factor) {
  for (double& amount : amounts) amount *= factor;
  scale_below(root, factor);
}

std::vector<Branch*> Outline::batches() {
  std::vector<Branch*> all;
  list_below(root, all);
  return all;
}

Layout Outline::layout() const {
  Layout layout;
  lay_out_below(root, -1, layout);
  return layout;
}

std::size_t Outline::paths() const {
  return paths_below(root);
}

BinMenu::BinMenu(const Outline& outline, const HuntSpace& space)
    : max_bin(outline.sizes.back() + outline.sizes.back() - space.hair) {
  for (const Layout::Step& step : outline.layout().steps) max_bin = std::max(max_bin, step.size);
  max_bin = space.max_bin.value_or(max_bin);
  const Affine min_bin = space.least_bin(outline.sizes.back()).value_or(outline.sizes.front());
  // By ascending volume. With too many loads, the trees keep to the bins whose loads are all listed.
  std::multimap<Affine, std::pair<FixedPacking, std::size_t>> next;
  next.emplace();
  for (; !next.empty(); next.erase(next.begin())) {
    const auto& [volume, made] = *next.begin();
    if (loads.size() >= parameters::kMostLoads &&
        volume > std::max({loads.back().volume, outline.sizes.back(), min_bin})) {
      max_bin = volume - space.hair;
      break;
    }
    if (!is_empty(made.first)) loads.push_back({made.first, volume, std::max(volume, min_bin)});
    for (std::size_t kind = made.second; kind < outline.sizes.size(); ++kind) {
      FixedPacking more = made.first;
      const bool is_listed = loads.size() < parameters::kMostLoads || is_empty(more);
      if (++more[kind] < 255 && is_listed && volume + outline.sizes[kind] <= max_bin)
        next.emplace(volume + outline.sizes[kind], std::pair(more, kind));
    }
  }
  traps.push_back(max_bin);
  for (const Load& load : loads) {
    if (load.volume - space.hair >= min_bin) traps.push_back(load.volume - space.hair);
    if (outline.sizes.size() > 1 &&
        load.bin >= std::max(outline.sizes[1], std::min(outline.sizes[0] + outline.sizes[0], max_bin)))
      choices.push_back(load.bin);
  }
  for (std::vector<Affine>* list : {&choices, &traps}) {
    std::ranges::sort(*list);
    list->erase(std::unique(list->begin(), list->end()), list->end());
  }
}

void tidy(Outline& outline, const BinMenu& menu) {
  Tidier(outline, menu).tidy_below(outline.root, 0);
}

Outline outline_of(const ScaledTree& tree, const TreeProof& proof) {
  Outline outline;
  for (const ScaledTree::Item& item : tree.items()) {
    outline.amounts[outline.sizes.size()] = approximate(item.amount);
    outline.sizes.push_back(item.size);
  }
  add_children(outline.root, std::nullopt, tree, proof);
  return outline;
}

BatchTree tree_of(const Outline& outline, const HuntSpace& space) {
  return tree_of(outline.sizes, outline.amounts, outline.layout(), space);
}

}  // namespace gridbound
