#pragma once

#include "adversaries/synthesis/trees/graft.hpp"
#include "engine/model/instance.hpp"

namespace gridbound {

// The search from below for one instance, in floating point.
class TreeSearch {
 public:
  struct Find {
    BatchTree tree;
    double estimate;  // before it was rounded
    bool is_exact;    // else the best amounts for its shape seem to be irrational
  };

  TreeSearch(const Instance& instance, Yardstick yardstick, Budget& budget);

  // The tree whose one path has only bins of size M.
  BatchTree trivial() const;
  // Whether a tree is for the instance's items and bins.
  bool suits(const ScaledTree& tree) const;
  void start_from(const ScaledTree& tree, const TreeProof& proof);
  // Nothing unless it finds a better tree, or a smaller one that is as good.
  std::optional<Find> play_round(std::uint64_t seed, std::uint64_t round);

 private:
  BatchTree tree_for(const Outline& outline) const;

  Yardstick yardstick_;
  Budget& budget_;
  HuntSpace space_;
  Outline items_;
  RankedOutline best_;
};

}  // namespace gridbound
