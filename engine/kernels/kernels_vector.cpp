// Highway compiles this file once per instruction set, and picks one at run time.

#include <type_traits>

#include "engine/kernels/kernels.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "engine/kernels/kernels_vector.cpp"
#include <hwy/foreach_target.h>

#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace gridbound::HWY_NAMESPACE {
namespace hn = hwy::HWY_NAMESPACE;

// At most kPadding lanes, so that a padded array ends on a whole vector.
template <class W>
using Tag = hn::CappedTag<W, kPadding>;

// out[i] = max(out[i], in[i] + gain), or with `kLower` the min.
template <bool kLower, class W>
HWY_INLINE void combine(W* out, const W* in, std::size_t length, W gain) {
  const Tag<W> d;
  const auto gains = hn::Set(d, gain);
  std::size_t i = 0;
  for (; i + hn::Lanes(d) <= length; i += hn::Lanes(d)) {
    const auto old = hn::LoadU(d, out + i);
    const auto other = hn::Add(hn::LoadU(d, in + i), gains);
    hn::StoreU(kLower ? hn::Min(old, other) : hn::Max(old, other), d, out + i);
  }
#if HWY_MEM_OPS_MIGHT_FAULT
  for (; i < length; ++i)
    out[i] = kLower ? std::min<W>(out[i], in[i] + gain) : std::max<W>(out[i], in[i] + gain);
#else
  const auto rest = hn::FirstN(d, length - i);
  const auto old = hn::MaskedLoad(rest, d, out + i);
  const auto other = hn::Add(hn::MaskedLoad(rest, d, in + i), gains);
  hn::BlendedStore(kLower ? hn::Min(old, other) : hn::Max(old, other), rest, d, out + i);
#endif
}

template <class W>
void relax(W* out, const W* in, const Shift* shifts, std::size_t count, Gains<W> gains) {
  for (const Shift* shift = shifts; shift != shifts + count; ++shift) {
    combine<false>(out + shift->out, in + shift->in, shift->length, gains[shift->pays]);
  }
}

template <class W>
void lower(W* out, const W* in, const Shift* shifts, std::size_t count) {
  for (const Shift* shift = shifts; shift != shifts + count; ++shift) {
    combine<true>(out + shift->out, in + shift->in, shift->length, W{0});
  }
}

template <class W>
HWY_INLINE auto sums(const W* weights, const W* offsets, const W* table) {
  const Tag<W> d;
  return hn::Add(hn::LoadU(d, weights), hn::GatherIndex(d, table, hn::LoadU(d, offsets)));
}

// Padding is left out: kNoWeight plus a table entry can exceed a real sum that is very low.
template <class W>
W highest_sum(const W* weights, const W* offsets, std::size_t count, const W* table) {
  const Tag<W> d;
  auto highest = hn::Set(d, hwy::LimitsMin<W>());
  for (std::size_t i = 0; i < count; i += hn::Lanes(d)) {
    const auto real = hn::FirstN(d, std::min(count - i, hn::Lanes(d)));
    highest = hn::IfThenElse(real, hn::Max(highest, sums(weights + i, offsets + i, table)), highest);
  }
  return hn::GetLane(hn::MaxOfLanes(d, highest));
}

template <class W>
std::size_t first_positive_sum(const W* weights, const W* offsets, std::size_t count, const W* table) {
  const Tag<W> d;
  for (std::size_t i = 0; i < count; i += hn::Lanes(d)) {
    const auto lane = hn::FindFirstTrue(d, hn::Gt(sums(weights + i, offsets + i, table), hn::Zero(d)));
    if (lane >= 0) return i + lane;
  }
  return count;
}

template <class W>
bool dominated(const W* keys, const W* weights, std::size_t count, W key, W spare_bits, W weight) {
  const Tag<W> d;
  const auto spare = hn::Set(d, spare_bits);
  const auto whole = hn::Set(d, key | spare_bits);
  const auto below = hn::Set(d, weight - 1);
  for (std::size_t i = 0; i < count; i += hn::Lanes(d)) {
    const auto subset = hn::Eq(hn::And(hn::Sub(whole, hn::LoadU(d, keys + i)), spare), spare);
    if (!hn::AllFalse(d, hn::And(subset, hn::Gt(hn::LoadU(d, weights + i), below)))) return true;
  }
  return false;
}

template <class W>
Kernels<W> table() {
  return {relax<W>, lower<W>, highest_sum<W>, first_positive_sum<W>, dominated<W>};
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
