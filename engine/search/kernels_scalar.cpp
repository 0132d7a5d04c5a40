// The plain twins of the vector kernels. The build turns automatic vectorisation off for this file.

#include "engine/search/kernels.hpp"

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

}  // namespace

template <class W>
Kernels<W> scalar_kernels() {
  return {relax<W>};
}

template Kernels<std::int32_t> scalar_kernels();
template Kernels<std::int64_t> scalar_kernels();
template Kernels<Wide> scalar_kernels();

}  // namespace gridbound
