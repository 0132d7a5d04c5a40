#pragma once

#include "adversaries/tree/prove.hpp"
#include "engine/offline/replay.hpp"

namespace gridbound {

// The adversary's choice where paths part.
struct Fork {
  struct Branch {
    std::size_t node;  // its first batch
    Rational forces;   // the least ratio that any way of going on reaches on some path through it
  };
  Outset outset;
  std::vector<Branch> branches;
  std::size_t taken;  // the first that forces the most; so it forces at least the tree's bound
};

// The batches that may follow `parent`, or start the tree.
std::vector<std::size_t> batches_after(const ScaledTree& tree, std::optional<std::size_t> parent);

Fork choose_branch(const ScaledTree& tree, const std::vector<ProgramOptimum>& opt,
                   std::optional<std::size_t> parent, Outset outset, Budget& budget);

// A way of packing the batches before a fork, and the branch that answers it.
struct ForkExample {
  std::vector<Share> reply;
  bool is_best_reply;
  Fork fork;
};

// For each fork: the best reply, and each path's optimal packing taken as a reply.
std::vector<ForkExample> fork_examples(const ScaledTree& tree, const TreeProof& proof, Budget& budget);

// A tree against a policy, with `scale` times its amounts, rounded up.
struct TreePlay {
  std::size_t path;
  std::vector<Fork> forks;
  Bins bins;
};

// The tree is at one S. Throws InputError if the items' amounts are not whole at this scale, or too many.
Instance instance_of(const ScaledTree& tree, std::int64_t scale);

TreePlay play_tree(const ScaledTree& tree, std::int64_t scale, const Policy& policy, Budget& budget);

}  // namespace gridbound
