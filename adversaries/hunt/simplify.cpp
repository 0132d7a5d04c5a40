#include "adversaries/hunt/simplify.hpp"

namespace gridbound {
namespace {

template <class Visit>
void for_each_batch(BatchTree& tree, Visit visit) {
  for (Batch& item : tree.items) visit(item);
  for (std::vector<Batch>& path : tree.paths) {
    for (Batch& batch : path) visit(batch);
  }
}

}  // namespace

ProvenTree proven(BatchTree tree, Algorithms algorithms, Budget& budget) {
  Rational ratio = prove(ScaledTree(tree, std::nullopt), algorithms, budget).ratio();
  return {std::move(tree), std::move(ratio)};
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

void simplify(ProvenTree& found, Algorithms algorithms, Budget& budget) {
  const auto attempt = [&](auto change) {
    BatchTree tree = found.tree;
    change(tree);
    ProvenTree simpler = proven(with_whole_amounts(std::move(tree)), algorithms, budget);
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
}

}  // namespace gridbound
