// The reference implementations of the vector kernels. The build turns automatic vectorisation off for this
// file.

#include <span>

#include "engine/kernels/kernels.hpp"

namespace gridbound {
namespace {

template <class W>
void relax(W* out, const W* in, const Shift* shifts, std::size_t count, Gains<W> gains) {
  for (std::size_t at = 0; at < count; ++at) {
    const Shift shift = shifts[at];
    for (std::size_t i = 0; i < shift.length; ++i) {
      out[shift.out + i] = std::max<W>(out[shift.out + i], in[shift.in + i] + gains[shift.pays]);
    }
  }
}

template <class W>
void spread(W* to, const W* from, const Shift* shifts, std::size_t count, Gains<W> gains) {
  for (const Shift& shift : std::span(shifts, count)) {
    for (std::size_t i = 0; i < shift.length; ++i) {
      to[shift.in + i] = std::max<W>(to[shift.in + i], from[shift.out + i] + gains[shift.pays]);
    }
  }
}

template <class W>
W highest_path(const W* from, const W* to, const Shift* shifts, std::size_t count, Gains<W> gains) {
  W highest = kNoWeight<W>;
  for (const Shift& shift : std::span(shifts, count)) {
    for (std::size_t i = 0; i < shift.length; ++i) {
      highest = std::max<W>(highest, from[shift.out + i] + gains[shift.pays] + to[shift.in + i]);
    }
  }
  return highest;
}

template <class W>
void lower(W* out, const W* in, const Shift* shifts, std::size_t count) {
  for (std::size_t at = 0; at < count; ++at) {
    const Shift shift = shifts[at];
    for (std::size_t i = 0; i < shift.length; ++i)
      out[shift.out + i] = std::min(out[shift.out + i], in[shift.in + i]);
  }
}

template <class W>
W highest_sum(const W* weights, const W* offsets, std::size_t count, const W* table) {
  W highest = weights[0] + table[offsets[0]];
  for (std::size_t i = 1; i < count; ++i) highest = std::max<W>(highest, weights[i] + table[offsets[i]]);
  return highest;
}

template <class W>
std::size_t first_positive_sum(const W* weights, const W* offsets, std::size_t count, const W* table) {
  std::size_t i = 0;
  while (i < count && weights[i] + table[offsets[i]] <= 0) ++i;
  return i;
}

template <class W>
bool dominated(const W* keys, const W* weights, std::size_t count, W key, W spare_bits, W weight) {
  for (std::size_t i = 0; i < count; ++i) {
    if (weights[i] >= weight && (((key | spare_bits) - keys[i]) & spare_bits) == spare_bits) return true;
  }
  return false;
}

}  // namespace

template <class W>
Kernels<W> scalar_kernels() {
  return {relax<W>,    spread<W>, highest_path<W>, lower<W>, highest_sum<W>, first_positive_sum<W>,
          dominated<W>};
}

template Kernels<std::int32_t> scalar_kernels();
template Kernels<std::int64_t> scalar_kernels();
template Kernels<Wide> scalar_kernels();

}  // namespace gridbound
