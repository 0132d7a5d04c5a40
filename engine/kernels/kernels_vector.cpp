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

// Calls visit(tag, i) for vectors that cover 0 to `length`. The last overlaps the one before, which a maximum
// or a minimum does not notice, and a stretch that is shorter than a vector takes narrower ones.
template <class W, std::size_t kLanes = HWY_MIN(kPadding, HWY_LANES(W)), class Visit>
HWY_INLINE void cover(std::size_t length, const Visit& visit) {
  const hn::CappedTag<W, kLanes> d;
  if (length >= hn::Lanes(d)) {
    const std::size_t last = length - hn::Lanes(d);
    for (std::size_t i = 0; i < last; i += hn::Lanes(d)) visit(d, i);
    visit(d, last);
  } else if constexpr (kLanes > 1) {
    cover<W, kLanes / 2>(length, visit);
  }
}

// out[i] = max(out[i], in[i] + gain), or with `kLower` the min.
template <bool kLower, class W>
HWY_INLINE void combine(W* out, const W* in, std::size_t length, W gain) {
  cover<W>(length, [=](auto d, std::size_t i) HWY_ATTR {
    const auto old = hn::LoadU(d, out + i);
    const auto other = hn::Add(hn::LoadU(d, in + i), hn::Set(d, gain));
    hn::StoreU(kLower ? hn::Min(old, other) : hn::Max(old, other), d, out + i);
  });
}

template <class W>
void relax(W* out, const W* in, const Shift* shifts, std::size_t count, Gains<W> gains) {
  for (const Shift* shift = shifts; shift != shifts + count; ++shift) {
    combine<false>(out + shift->out, in + shift->in, shift->length, gains[shift->pays]);
  }
}

template <class W>
void spread(W* to, const W* from, const Shift* shifts, std::size_t count, Gains<W> gains) {
  for (const Shift* shift = shifts; shift != shifts + count; ++shift) {
    combine<false>(to + shift->in, from + shift->out, shift->length, gains[shift->pays]);
  }
}

template <class W>
W highest_path(const W* from, const W* to, const Shift* shifts, std::size_t count, Gains<W> gains) {
  const Tag<W> d;
  auto highest = hn::Set(d, kNoWeight<W>);
  for (const Shift* shift = shifts; shift != shifts + count; ++shift) {
    const W* const before = from + shift->out;
    const W* const after = to + shift->in;
    const W gain = gains[shift->pays];
    if (shift->length < hn::Lanes(d)) {
      for (std::size_t i = 0; i < shift->length; ++i)
        highest = hn::Max(highest, hn::Set(d, before[i] + gain + after[i]));
      continue;
    }
    const std::size_t last = shift->length - hn::Lanes(d);
    auto sums = hn::Add(hn::LoadU(d, before + last), hn::LoadU(d, after + last));
    for (std::size_t i = 0; i < last; i += hn::Lanes(d))
      sums = hn::Max(sums, hn::Add(hn::LoadU(d, before + i), hn::LoadU(d, after + i)));
    highest = hn::Max(highest, hn::Add(sums, hn::Set(d, gain)));
  }
  return hn::GetLane(hn::MaxOfLanes(d, highest));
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
  return {relax<W>,    spread<W>, highest_path<W>, lower<W>, highest_sum<W>, first_positive_sum<W>,
          dominated<W>};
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
