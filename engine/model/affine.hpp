#pragma once

#include <compare>
#include <cstdint>

#include "engine/model/types.hpp"

namespace gridbound {

// The size a·S + b. For all large S, sizes compare as the pairs do, and costs are nearly in proportion to a.
struct Affine {
  std::int64_t a = 0;
  std::int64_t b = 0;
  friend auto operator<=>(const Affine& x, const Affine& y) = default;
  friend Affine operator+(Affine x, Affine y) { return {x.a + y.a, x.b + y.b}; }
  friend Affine operator-(Affine x, Affine y) { return {x.a - y.a, x.b - y.b}; }
};

// How the sizes of one instance stand for sizes at all S. With a unit of 1 they stand for themselves. A large
// unit is an S at which every sum that matters compares as it does in the limit.
struct Yardstick {
  Size unit = 1;

  bool is_limit() const { return unit > 1; }
  Cost cost(Size size) const { return (size + unit / 2) / unit; }
  Affine affine(Size size) const { return {cost(size), size - cost(size) * unit}; }
  Size size(Affine written) const { return written.a * unit + written.b; }
};

}  // namespace gridbound
