#include "adversaries/synthesis/simplify.hpp"

#include <numeric>

#include "adversaries/synthesis/allowance.hpp"
#include "adversaries/synthesis/parameters.hpp"

namespace gridbound {
namespace {

template <class Visit>
void for_each_batch(BatchTree& tree, Visit visit) {
  for (Batch& item : tree.items) visit(item);
  for (std::vector<Batch>& path : tree.paths) {
    for (Batch& batch : path) visit(batch);
  }
}

// Two batches of one size are one, unless a path leaves between them.
bool merge_equal_batches(BatchTree& tree) {
  for (const std::vector<Batch>& path : tree.paths) {
    for (std::size_t second = 1; second < path.size(); ++second) {
      const auto agreement = [first = path](const std::vector<Batch>& other) {
        return static_cast<std::size_t>(std::ranges::mismatch(first, other).in1 - first.begin());
      };
      if (path[second].size != path[second - 1].size || std::ranges::count(tree.paths, second, agreement) > 0)
        continue;
      for (std::vector<Batch>& other : tree.paths) {
        if (agreement(other) < second) continue;
        other[second - 1].amount += other[second].amount;
        other.erase(other.begin() + static_cast<std::ptrdiff_t>(second));
      }
      return true;
    }
  }
  return false;
}

}  // namespace

ProvenTree proven(BatchTree tree, Algorithms algorithms, Budget& budget) {
  Rational ratio = prove(ScaledTree(tree, std::nullopt), algorithms, budget).ratio();
  return {std::move(tree), std::move(ratio)};
}

std::optional<ProvenTree> proven_candidate(BatchTree tree, Algorithms algorithms, Budget& budget) {
  std::optional<ProvenTree> found;
  try {
    with_allowance(budget, parameters::kProofMemory, [&](Budget& own) {
      simplify(found.emplace(proven(std::move(tree), algorithms, own)), algorithms, own);
    });
  } catch (const InputError&) {
    return std::nullopt;
  }
  return found;
}

BatchTree with_whole_amounts(BatchTree tree) {
  mpz_class denominator = 1;
  mpz_class divisor = 0;
  for_each_batch(tree, [&](const Batch& batch) {
    denominator = lcm(denominator, batch.amount.get_den());
    divisor = gcd(divisor, batch.amount.get_num());
  });
  for_each_batch(tree, [&](Batch& batch) { batch.amount = batch.amount * denominator / divisor; });
  return tree;
}

// Renaming S changes no comparison between sizes, and scales all costs alike.
BatchTree with_small_sizes(BatchTree tree) {
  std::int64_t divisor = tree.max_bin.a;
  for_each_size(tree, [&](Affine size) { divisor = std::gcd(divisor, size.a); });
  const Affine smallest = std::ranges::min(tree.items, {}, &Batch::size).size;
  const std::int64_t shift = smallest.a == divisor ? smallest.b : 0;
  const auto rename = [&](Affine& size) { size = {size.a / divisor, size.b - size.a / divisor * shift}; };
  for_each_size(tree, rename);
  return tree;
}

void simplify(ProvenTree& found, Algorithms algorithms, Budget& budget) {
  const auto attempt = [&](auto change) {
    BatchTree tree = found.tree;
    change(tree);
    ProvenTree simpler = proven(std::move(tree), algorithms, budget);
    if (simpler.ratio >= found.ratio) found = std::move(simpler);
  };
  for (auto path = std::ssize(found.tree.paths) - 1; path >= 0 && found.tree.paths.size() > 1; --path) {
    attempt([&](BatchTree& tree) { tree.paths.erase(tree.paths.begin() + path); });
  }
  for (std::size_t path = 0; path < found.tree.paths.size(); ++path) {
    for (auto batch = std::ssize(found.tree.paths[path]) - 1; batch >= 0; --batch) {
      attempt([&](BatchTree& tree) { tree.paths[path].erase(tree.paths[path].begin() + batch); });
    }
  }
  attempt([](BatchTree& tree) {
    for (bool merged = true; merged;) merged = merge_equal_batches(tree);
  });
}

}  // namespace gridbound
