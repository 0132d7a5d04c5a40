// Highway compiles this file once per instruction set, and picks one at run time.

#include <type_traits>

#include "engine/search/kernels.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "engine/search/kernels_vector.cpp"
#include <hwy/foreach_target.h>

#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace gridbound::HWY_NAMESPACE {
namespace hn = hwy::HWY_NAMESPACE;

template <class W>
void relax(W* out, const W* in, const Shift* shifts, std::size_t count, Gains<W> gains) {
  const hn::ScalableTag<W> d;
  const std::size_t lanes = hn::Lanes(d);
  for (std::size_t at = 0; at < count; ++at) {
    const Shift shift = shifts[at];
    W* to = out + shift.out;
    const W* from = in + shift.in;
    const auto gain = hn::Set(d, gains[shift.pays]);
    std::size_t i = 0;
    for (; i + lanes <= shift.length; i += lanes) {
      hn::StoreU(hn::Max(hn::LoadU(d, to + i), hn::Add(hn::LoadU(d, from + i), gain)), d, to + i);
    }
#if HWY_MEM_OPS_MIGHT_FAULT
    for (; i < shift.length; ++i) to[i] = std::max<W>(to[i], from[i] + gains[shift.pays]);
#else
    const auto rest = hn::FirstN(d, shift.length - i);
    const auto raised = hn::Add(hn::MaskedLoad(rest, d, from + i), gain);
    hn::BlendedStore(hn::Max(hn::MaskedLoad(rest, d, to + i), raised), rest, d, to + i);
#endif
  }
}

template <class W>
Kernels<W> table() {
  return {relax<W>};
}

void tables(Kernels<std::int32_t>* narrow, Kernels<std::int64_t>* wide, const char** name) {
  *narrow = table<std::int32_t>();
  *wide = table<std::int64_t>();
  *name = hwy::TargetName(HWY_TARGET);
}

}  // namespace gridbound::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace gridbound {

HWY_EXPORT(tables);

namespace {

struct Dispatched {
  Kernels<std::int32_t> narrow{};
  Kernels<std::int64_t> wide{};
  const char* name = nullptr;
  Dispatched() { HWY_DYNAMIC_DISPATCH(tables)(&narrow, &wide, &name); }
};

}  // namespace

std::string vector_instruction_set() {
  return Dispatched().name;
}

template <class W>
Kernels<W> kernels(Kernel choice) {
  if constexpr (std::is_same_v<W, std::int32_t>) {
    if (choice == Kernel::kVector) return Dispatched().narrow;
  } else if constexpr (std::is_same_v<W, std::int64_t>) {
    if (choice == Kernel::kVector) return Dispatched().wide;
  }
  return scalar_kernels<W>();
}

template Kernels<std::int32_t> kernels(Kernel);
template Kernels<std::int64_t> kernels(Kernel);
template Kernels<Wide> kernels(Kernel);

}  // namespace gridbound
#endif
