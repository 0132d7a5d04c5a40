#pragma once

#include <cstddef>
#include <cstdint>

#include "engine/search/kernel_choice.hpp"
#include "engine/search/weights.hpp"

namespace gridbound {

// One of OPT's moves, for `length` neighbouring cells at once.
struct Shift {
  std::uint32_t out;
  std::uint32_t in;
  std::uint32_t length;
  std::uint32_t pays;  // the index into Gains
};

template <class W>
struct Kernels {
  // For each shift: out[shift.out + i] = max(itself, in[shift.in + i] + gains[shift.pays]).
  // A shift's two stretches must not overlap.
  void (*relax)(W* out, const W* in, const Shift* shifts, std::size_t count, Gains<W> gains);
};

// There are no 128-bit lanes, so that width is always scalar.
template <class W>
Kernels<W> kernels(Kernel choice);

template <class W>
Kernels<W> scalar_kernels();

}  // namespace gridbound
