#pragma once

#include "adversaries/tree/prove.hpp"

namespace gridbound {

// A tree, and the exact ratio that it forces as S grows.
struct ProvenTree {
  BatchTree tree;
  Rational ratio;
};

// Throws InputError if the tree is malformed or past a limit.
ProvenTree proven(BatchTree tree, Algorithms algorithms, Budget& budget);

// Proves and simplifies a tree that a search proposes. Nothing if it is past a limit, or if its proof is too
// long to wait for.
std::optional<ProvenTree> proven_candidate(BatchTree tree, Algorithms algorithms, Budget& budget);

// The same tree with the least whole amounts.
BatchTree with_whole_amounts(BatchTree tree);

// The same tree with the least multiples of S, and with S as the smallest item if that divides the others.
BatchTree with_small_sizes(BatchTree tree);

// Drops each path and batch that the ratio does not need, and merges equal batches that follow each other.
// `found` is proven at every moment, also after a
// stop.
void simplify(ProvenTree& found, Algorithms algorithms, Budget& budget);

template <class Visit>
void for_each_size(BatchTree& tree, Visit visit) {
  for (Batch& item : tree.items) visit(item.size);
  for (std::vector<Batch>& path : tree.paths) {
    for (Batch& batch : path) visit(batch.size);
  }
  visit(tree.max_bin);
  if (tree.min_bin) visit(*tree.min_bin);
}

}  // namespace gridbound
