#include "adversaries/synthesis/archive.hpp"

#include <algorithm>

#include "adversaries/synthesis/parameters.hpp"

namespace gridbound {
namespace {

// Trees are of one kind if they have as many paths, and sizes in about the same proportions.
std::vector<std::int64_t> kind_of(const BatchTree& tree) {
  std::vector<std::int64_t> kind;
  const std::int64_t smallest = std::ranges::min(tree.items, {}, &Batch::size).size.a;
  for (const Batch& item : tree.items) kind.push_back(2 * item.size.a / smallest);
  std::ranges::sort(kind);
  kind.push_back(std::ssize(tree.paths));
  return kind;
}

}  // namespace

bool Archive::wants(const BatchTree& tree, double ratio) const {
  const auto same =
      std::ranges::find(trees_, kind_of(tree), [](const ProvenTree& kept) { return kind_of(kept.tree); });
  if (same == trees_.end() && trees_.size() < kMaxTrees) return true;
  return ratio >
         approximate((same == trees_.end() ? trees_.back() : *same).ratio) + parameters::kGainToReplace;
}

void Archive::add(const ProvenTree& found) {
  const auto same = std::ranges::find(trees_, kind_of(found.tree),
                                      [](const ProvenTree& kept) { return kind_of(kept.tree); });
  if (same != trees_.end()) {
    if (same->ratio >= found.ratio) return;
    trees_.erase(same);
  }
  trees_.insert(std::ranges::upper_bound(trees_, found.ratio, std::greater(), &ProvenTree::ratio), found);
  if (trees_.size() > kMaxTrees) trees_.pop_back();
}

}  // namespace gridbound
