#pragma once

#include <algorithm>
#include <array>
#include <limits>

#include "engine/model/bins.hpp"
#include "engine/model/instance.hpp"

namespace gridbound {

// A weight is q·ALG − p·OPT at a trial ratio p/q, held in an integer type W that is wide enough.

// Below every weight, with room to add one to it.
template <class W>
inline constexpr W kNoWeight = -(W{1} << (8 * sizeof(W) - 2));

// What a bin adds to the weight: index 0 if OPT skips it, 1 if OPT pays.
template <class W>
using Gains = std::array<W, 2>;

template <class W>
Gains<W> gains_at(Ratio trial, Size bin, bool alg_pays) {
  const W alg = alg_pays ? static_cast<W>(trial.denominator()) * static_cast<W>(bin) : W{0};
  return {alg, static_cast<W>(alg - static_cast<W>(trial.numerator()) * static_cast<W>(bin))};
}

// The most that a bin of the range adds. The gain is linear in the size, so an end reaches it.
template <class W>
Gains<W> best_gains(Ratio trial, BinRange bins, bool alg_pays) {
  const Gains<W> low = gains_at<W>(trial, bins.lo, alg_pays);
  const Gains<W> high = gains_at<W>(trial, bins.hi, alg_pays);
  return {std::max(low[0], high[0]), std::max(low[1], high[1])};
}

// Each player pays at most M per item, and d is below that total too, so no weight is further from 0.
inline Wide weight_bound(const Instance& instance, Ratio trial) {
  return Wide{item_count(instance.counts())} * instance.max_bin() *
         (Wide{trial.numerator()} + trial.denominator());
}

// Calls run(W{}) with the narrowest type in which kNoWeight is below −bound. Adding two numbers from there to
// the bound cannot overflow.
template <class Run>
auto with_weight_type(Wide bound, Run run) {
  if (bound < -Wide{kNoWeight<std::int32_t>}) return run(std::int32_t{});
  if (bound < -Wide{kNoWeight<std::int64_t>}) return run(std::int64_t{});
  return run(Wide{});
}

}  // namespace gridbound
