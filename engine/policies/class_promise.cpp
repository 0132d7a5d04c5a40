#include "engine/policies/class_promise.hpp"

#include <fmt/format.h>

#include "engine/model/packings.hpp"

namespace gridbound {

namespace {

std::uint64_t seed_of(const Memory& memory, const Configuration& left, Size bin) {
  std::uint64_t seed = bin;
  for (const std::int64_t word : memory) seed = seed * 1'000'003 + word;
  for (const Count count : left) seed = seed * 1'000'003 + count;
  return seed * 0x9E3779B97F4A7C15U;
}

}  // namespace

bool ClassPromise::passes_over(const Memory& memory, const Configuration& left, Size bin) const {
  if ((seed_of(memory, left, bin) >> 32U) % one_in_ == 0) return false;
  sampled_.store(true, std::memory_order_relaxed);
  return true;
}

ClassPromise::ClassPromise(const Instance& instance, std::int64_t cheap, std::uint64_t one_in)
    : one_in_(one_in), cheap_(cheap) {
  try {
    classes_ = bin_classes(instance);
  } catch (const InputError&) {
    // With this many classes no search runs, and a replay does not rely on the promise.
  }
}

std::optional<Size> ClassPromise::counterexample(const Memory& memory, const Configuration& left, Size bin,
                                                 Size samples, const Agrees& agrees) const {
  if (classes_.empty()) return std::nullopt;
  const auto [lo, hi] = classes_[range_holding(classes_, bin)];
  for (const Size end : {lo, hi}) {
    if (end != bin && !agrees(end)) return end;
  }
  const Size inner = hi - lo - 1;
  const bool whole =
      inner <= samples || (inner <= cheap_.load(std::memory_order_relaxed) && (cheap_ -= inner) >= 0);
  if (!whole) sampled_ = true;
  std::uint64_t seed = seed_of(memory, left, bin);
  for (Size at = 0; at < (whole ? inner : samples); ++at) {
    seed = (seed ^ (seed >> 29U)) * 0x9E3779B97F4A7C15U + 1;
    const Size other = lo + 1 + (whole ? at : static_cast<Size>((seed >> 16U) % inner));
    if (other != bin && !agrees(other)) return other;
  }
  return std::nullopt;
}

std::string ClassPromise::broken_text(Size bin, Size other) {
  return fmt::format("by_class is promised, but bins of size {} and {} get different answers", bin, other);
}

}  // namespace gridbound
