#pragma once

#include <random>
#include <string>
#include <vector>

#include "adversaries/synthesis/sketch.hpp"
#include "engine/model/instance.hpp"

namespace gridbound {

// Items in the limit, with their counts as proportions, and the largest bin.
struct ItemSet {
  struct Item {
    Count count;
    Affine size;
  };
  std::vector<Item> items;  // ascending
  Affine max_bin;

  // Whether it is well formed, lies in the space, and has few enough packings for an exact analysis.
  bool suits(const HuntSpace& space) const;
  std::optional<Affine> min_bin(const HuntSpace& space) const;
  Instance instance(const HuntSpace& space, Yardstick yardstick, Count scale = 1) const;
  // As in "4xS,2x2S+2".
  std::string items_text() const;
};

// "2S+1"
std::string affine_text(Affine size);

// Families that small changes do not reach: ladders, the sizes of Sylvester's sequence, items just over half
// a bin nested in each other, and a size that fits only the opening bins. Those that suit the space, smallest
// first.
std::vector<ItemSet> item_families(const HuntSpace& space);

// A few random changes that keep it in the space, or the set itself if none is found.
ItemSet varied(const ItemSet& set, const HuntSpace& space, std::mt19937_64& random);

}  // namespace gridbound
