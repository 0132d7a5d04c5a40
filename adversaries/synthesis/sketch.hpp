#pragma once

#include <boost/container/static_vector.hpp>

#include <array>
#include <optional>
#include <random>

#include "adversaries/tree/prove.hpp"

namespace gridbound {

inline constexpr std::size_t kMaxHuntSizes = 8;
inline constexpr std::size_t kMaxHuntPaths = 16;
inline constexpr std::size_t kMaxRules = 20;  // on one path
inline constexpr double kUnlimited = 1e6;     // an amount

template <class T, std::size_t kMost>
using Few = boost::container::static_vector<T, kMost>;

// A packing in eight bytes, as sketches are copied millions of times.
using FixedPacking = std::array<std::uint8_t, kMaxHuntSizes>;

// What a search for trees may vary.
struct HuntSpace {
  std::size_t most_sizes = 4;
  std::optional<Affine> max_bin;
  bool keep_sizes = false;
  Algorithms algorithms = Algorithms::kDeterministic;
  std::optional<Affine> min_bin;
  bool bins_hold_every_item = false;  // Zhang's variant: the least bin size is the largest item's
  bool keep_amounts = false;          // the items' too
  Affine hair = {0, 1};               // between neighbouring bin sizes

  std::optional<Affine> least_bin(Affine largest_item) const {
    return bins_hold_every_item ? largest_item : min_bin;
  }
};

// A batch tree, told from OPT's side. Changing a tree's batches one at a time nearly always makes OPT
// wasteful; here the bins follow from OPT's packings, so every change to a size or an amount carries through
// to them. Paths are listed depth first, so the tree may have any shape.
struct Sketch {
  // Paths that share a rule agree in all of it but the packing.
  struct Rule {
    FixedPacking packing{};  // give bins that OPT fills with this,
    double most = 0;         // as many as its items allow, up to this amount
    // Or, if `packing` is empty, a trap: enough bins that hold one item of this size and nothing of OPT's.
    std::uint8_t trapped = 0;
    std::uint8_t reach = 0;  // how many larger sizes may fit the trap as well
  };
  struct Path {
    std::size_t shared = 0;  // how many rules it shares with the path before
    Few<Rule, kMaxRules> rules;
    double weight = 1;  // against randomized algorithms
  };

  Few<Affine, kMaxHuntSizes> sizes;  // ascending
  std::array<double, kMaxHuntSizes> amounts{};
  Few<Path, kMaxHuntPaths> paths;

  // The first and the end of the paths that share their first `depth` rules with this one.
  std::pair<std::size_t, std::size_t> sharing(std::size_t path, std::size_t depth) const;
  void erase_rule(std::size_t path, std::size_t depth);  // on all paths that share it
  void remove_path(std::size_t path);                    // unless it is the only one
  Affine volume_of(const FixedPacking& packing) const;
};

// The batches that a sketch stands for. OPT's remaining items get a bin each, and traps for all sizes follow.
struct Layout {
  struct Step {
    int parent;
    double amount;  // 0 for a trap, which has as many bins as it takes
    Affine size;
  };
  struct Path {
    int last;
    double opt;
    double weight;
  };
  std::vector<Step> steps;
  Few<Path, kMaxHuntPaths> paths;
};

// False if the sketch lies outside the space.
bool lay_out(const Sketch& sketch, const HuntSpace& space, Layout& layout);

// Rounds the amounts to near fractions, so use it on a sketch with simple amounts.
BatchTree tree_of(const Sketch& sketch, const HuntSpace& space);
BatchTree tree_of(const Few<Affine, kMaxHuntSizes>& sizes, const std::array<double, kMaxHuntSizes>& amounts,
                  const Layout& layout, const HuntSpace& space);

// A sketch near a proven tree. Where paths share a batch, it has OPT's main packing only.
Sketch sketch_of(const ScaledTree& tree, const TreeProof& proof);

// One random change.
void mutate(Sketch& sketch, const HuntSpace& space, std::mt19937_64& random);

FixedPacking fixed_packing(const Packing& packing);

inline bool is_empty(const FixedPacking& packing) {
  return packing == FixedPacking{};
}

// The fraction with the least denominator within `tolerance` of a number that is not negative.
Ratio simplest_near(double value, double tolerance);

}  // namespace gridbound
