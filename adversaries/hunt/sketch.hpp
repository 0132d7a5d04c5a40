#pragma once

#include <array>
#include <boost/container/static_vector.hpp>
#include <random>

#include "adversaries/tree/prove.hpp"

namespace gridbound {

inline constexpr std::size_t kMaxHuntSizes = 6;
inline constexpr std::size_t kMaxHuntPaths = 5;
inline constexpr std::size_t kMaxTrunk = 4;
inline constexpr std::size_t kMaxRules = 10;
inline constexpr double kUnlimited = 1e6;  // an amount

template <class T, std::size_t kMost>
using Few = boost::container::static_vector<T, kMost>;
using Fill = std::array<std::uint8_t, kMaxHuntSizes>;  // a packing

// What the hunt may vary.
struct HuntSpace {
  std::size_t most_sizes = 4;
  std::optional<Affine> max_bin;
  bool keep_sizes = false;
  Algorithms algorithms = Algorithms::kDeterministic;
};

// A batch tree, told from OPT's side. Changing a tree's batches one at a time nearly always makes OPT
// wasteful; here the bins follow from OPT's plan, so every change to a size or an amount carries through to
// them.
struct Sketch {
  // A step of one path after the trunk.
  struct Rule {
    Fill fill{};      // give bins that OPT fills exactly with this,
    double most = 0;  // as many as its items allow, up to this amount
    // Or, if `fill` is empty, a trap: enough bins that hold one item of this size and nothing of OPT's.
    std::uint8_t trapped = 0;
    std::uint8_t reach = 0;  // how many larger sizes may fit the trap as well
  };
  struct Path {
    Few<Fill, kMaxTrunk> trunk;  // OPT's packing of the first batches, which paths share
    Few<Rule, kMaxRules> rules;
    double weight = 1;  // against randomized algorithms
  };

  Few<Affine, kMaxHuntSizes> sizes;           // ascending
  std::array<double, kMaxHuntSizes> spare{};  // items beyond what the trunk takes on any path
  std::array<double, kMaxTrunk> trunk{};      // amounts
  Few<Path, kMaxHuntPaths> paths;
};

// The batches that a sketch stands for. OPT's remaining items get a bin each, and traps for all sizes follow.
struct Layout {
  struct Step {
    double amount;  // 0 for a trap, which has as many bins as it takes
    Affine size;
  };
  struct Path {
    std::size_t shared;  // trunk batches
    Few<Step, kMaxRules + 2 * kMaxHuntSizes> steps;
    double opt = 0;
    double weight = 0;
  };
  Few<Step, kMaxHuntSizes> items;
  Few<Step, kMaxTrunk> trunk;
  Few<Path, kMaxHuntPaths> paths;
};

// Nothing if the sketch lies outside the space.
std::optional<Layout> lay_out(const Sketch& sketch, const HuntSpace& space);

// Rounds the amounts to near fractions, so use it on a sketch with whole amounts.
BatchTree tree_of(const Layout& layout, const HuntSpace& space);

// A sketch near a proven tree. It follows the first path's trunk, and OPT's main packing in each batch.
Sketch sketch_of(const ScaledTree& tree, const TreeProof& proof);

// One random change.
void mutate(Sketch& sketch, const HuntSpace& space, std::mt19937_64& random);

inline bool is_empty(const Fill& fill) {
  return fill == Fill{};
}

inline Affine volume_of(const Sketch& sketch, const Fill& fill) {
  Affine volume;
  for (std::size_t kind = 0; kind < sketch.sizes.size(); ++kind) {
    volume = volume + Affine{fill[kind] * sketch.sizes[kind].a, fill[kind] * sketch.sizes[kind].b};
  }
  return volume;
}

}  // namespace gridbound
