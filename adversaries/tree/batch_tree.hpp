#pragma once

#include <compare>
#include <optional>
#include <string>
#include <vector>

#include "engine/lp/rational.hpp"
#include "engine/model/affine.hpp"
#include "engine/model/types.hpp"

namespace gridbound {

// So many items or bins per unit of scale.
struct Batch {
  Rational amount;
  Affine size;
  friend bool operator==(const Batch& x, const Batch& y) = default;
};

// An adversary that gives batches of bins, and picks a path by what the algorithm did. Paths share their
// equal first batches, and bins of size M follow each.
struct BatchTree {
  std::vector<Batch> items;
  Affine max_bin;
  std::vector<std::vector<Batch>> paths;
  std::optional<Affine> min_bin;
};

// A tree is wrong, or past a limit.
class TreeError : public InputError {
 public:
  enum class Part { kItems, kMaxBin, kPaths, kMinBin };
  TreeError(Part where, std::size_t index, const std::string& what)
      : InputError(what), part(where), path(index) {}
  Part part;
  std::size_t path;  // for kPaths
};

// A tree at one S or in the limit, with its shared batches merged and each batch's packings listed.
class ScaledTree {
 public:
  static constexpr std::size_t kMaxSizes = 12;
  static constexpr std::size_t kMaxPaths = 64;
  static constexpr std::size_t kMaxBatches = 256;
  static constexpr std::size_t kMaxPackings = 20'000;  // over all batches

  struct Node {
    std::optional<std::size_t> parent;  // an earlier node
    std::optional<Rational> amount;     // none for the bins of size M that close a path
    Affine written;
    Affine size;                    // at one S, this is {a·S + b, 0}; a bin always costs size.a
    std::vector<Packing> packings;  // all that fit and are not empty
  };
  struct Item {
    Rational amount;
    Affine written;
    Affine size;
  };

  struct Bound {
    Affine written;
    Affine size;
  };

  // Without `size`, the limit as S grows. Throws TreeError.
  ScaledTree(const BatchTree& tree, std::optional<Size> size);

  // None in the limit. A tree that does not mention S has one.
  std::optional<Size> size() const { return size_; }
  const std::vector<Item>& items() const { return items_; }  // ascending, and distinct
  const std::optional<Bound>& min_bin() const { return min_bin_; }
  const std::vector<Node>& nodes() const { return nodes_; }
  const std::vector<std::vector<std::size_t>>& paths() const { return paths_; }  // nodes; the last is closing
  // The node and those before it.
  std::vector<std::size_t> way_to(std::size_t node) const;
  // The same shape with other amounts, by size and by node. Some may be 0, and those of closing bins are
  // ignored.
  ScaledTree with_amounts(const std::vector<Rational>& items, const std::vector<Rational>& batches) const;

 private:
  Affine scaled(Affine written, TreeError::Part part, std::size_t path) const;
  std::size_t node_after(std::optional<std::size_t> parent, const std::optional<Rational>& amount,
                         Affine written, std::size_t path);

  std::optional<Size> size_;
  std::vector<Item> items_;
  Affine max_bin_;
  std::optional<Bound> min_bin_;
  std::vector<Node> nodes_;
  std::vector<std::vector<std::size_t>> paths_;
  std::size_t packings_ = 0;
};

// Theorem 3.1's adversary for s = 2ℓ.
BatchTree theorem_tree();

}  // namespace gridbound
