#pragma once

#include <vector>

#include "adversaries/synthesis/sketch.hpp"

namespace gridbound {

// A batch, and all that may follow it.
struct Branch {
  Affine size;
  // OPT pays for every bin of a batch. Or this is 0, for a trap: OPT has nothing left that fits, and the bins
  // come until the algorithm has not either.
  double amount = 0;
  std::vector<Branch> next = {};
  double opt = 0;      // where a path ends: OPT's cost on it
  bool fixed = false;  // its amount has been rounded

  bool is_trap() const { return amount == 0; }
};

// A new batch takes the branch's place, and the branch follows it.
void put_before(Branch& branch, Affine size, double amount);

// A batch tree in floating point, told by its bins alone. Unlike a sketch it leaves OPT's packings and all
// amounts to a linear program, but its sizes cannot change.
struct Outline {
  Few<Affine, kMaxHuntSizes> sizes;  // ascending
  std::array<double, kMaxHuntSizes> amounts{};
  Branch root;  // no batch; the first ones are its `next`

  double volume() const;
  void scale(double factor);
  // Parents first, which is the order of the layout's steps.
  std::vector<Branch*> batches();
  Layout layout() const;
  std::size_t paths() const;
};

// The bin sizes that are worth giving, for some items.
struct BinMenu {
  struct Load {
    FixedPacking packing;
    Affine volume;
    Affine bin;  // the least that holds it
  };
  std::vector<Load> loads;      // by ascending bin
  std::vector<Affine> choices;  // bins that several packings fill
  std::vector<Affine> traps;    // bins that just fail to hold a load
  Affine max_bin;

  BinMenu(const Outline& outline, const HuntSpace& space);
};

// Merges equal batches that follow each other, drops those that cannot matter, and ends each path with traps
// for all sizes.
void tidy(Outline& outline, const BinMenu& menu);

Outline outline_of(const ScaledTree& tree, const TreeProof& proof);
// Takes each amount as the fraction that it is nearly equal to.
BatchTree tree_of(const Outline& outline, const HuntSpace& space);

}  // namespace gridbound
