#pragma once

#include <cstddef>
#include <cstdint>

#include "engine/kernels/kernel_choice.hpp"
#include "engine/kernels/weights.hpp"

namespace gridbound {

// One of OPT's moves, for `length` neighbouring cells at once.
struct Shift {
  std::uint32_t out;
  std::uint32_t in;
  std::uint32_t length;
  std::uint32_t pays;  // the index into Gains
};

inline constexpr std::size_t kPadding = 16;

template <class W>
struct Kernels {
  // For each shift: out[shift.out + i] = max(itself, in[shift.in + i] + gains[shift.pays]).
  // A shift's two stretches must not overlap.
  void (*relax)(W* out, const W* in, const Shift* shifts, std::size_t count, Gains<W> gains);
  // The same with `out` and `in` swapped, which follows OPT's moves forward.
  void (*spread)(W* to, const W* from, const Shift* shifts, std::size_t count, Gains<W> gains);
  // The largest from[shift.out + i] + gains[shift.pays] + to[shift.in + i]: a max-plus dot product.
  W (*highest_path)(const W* from, const W* to, const Shift* shifts, std::size_t count, Gains<W> gains);
  // As relax, with min and no gain.
  void (*lower)(W* out, const W* in, const Shift* shifts, std::size_t count);

  // The rest read their arrays past `count`, up to a multiple of kPadding. The weights there are kNoWeight.

  // The largest weights[i] + table[offsets[i]].
  W (*highest_sum)(const W* weights, const W* offsets, std::size_t count, const W* table);
  // The first i at which that sum is positive, or else `count`.
  std::size_t (*first_positive_sum)(const W* weights, const W* offsets, std::size_t count, const W* table);
  // Whether some keys[i] is a subset of `key` (see Board::key), with weights[i] ≥ `weight`.
  bool (*dominated)(const W* keys, const W* weights, std::size_t count, W key, W spare_bits, W weight);
};

// There are no 128-bit lanes, so that width is always scalar.
template <class W>
Kernels<W> kernels(Kernel choice);

template <class W>
Kernels<W> scalar_kernels();

}  // namespace gridbound
