#include "engine/policies/two_phase.hpp"

#include <algorithm>

#include "engine/policies/builtin.hpp"
#include "engine/policies/paper_programs.hpp"

namespace gridbound {

TwoPhasePacker::TwoPhasePacker(const Instance& instance) : instance_(instance) {
  require_paper_sizes(instance);
  small_size_ = instance.sizes()[0];
  s_ = instance.counts()[0];
  l_ = instance.counts()[1];
  range_ = range_of(s_, l_);
}

std::shared_ptr<const CounterProgram> TwoPhasePacker::program() const {
  return std::make_shared<CounterProgram>(two_phase_program(instance_));
}

bool TwoPhasePacker::phase1_done(const Configuration& left) const {
  const std::int64_t count_s = s_ - left[0];
  const std::int64_t count_l = l_ - left[1];
  if (range_ == Range::kLow) return count_l >= l_ / 2;
  if (range_ == Range::kMiddle) return count_s >= (3 * s_ - 2 * l_) / 4;
  return count_s >= s_ / 3;
}

bool TwoPhasePacker::is_late(const Memory& counters) const {
  return range_ == Range::kMiddle && counters[kSBins] >= (s_ + 2 * l_) / 16;
}

bool TwoPhasePacker::use_ls(const Memory& counters) const {
  if (range_ == Range::kLow) return counters[kLBins] <= counters[kSBins];
  if (range_ == Range::kHigh) return counters[kLBins] <= 2 * counters[kSBins];
  if (is_late(counters)) return counters[kLateLBins] <= counters[kLateSBins];
  return counters[kLBins] * (s_ + 2 * l_) <= (10 * l_ - 3 * s_) * counters[kSBins];
}

Packing TwoPhasePacker::pack(Memory& counters, const Configuration& left, Size b) const {
  const Size S = small_size_;
  const Size L = 2 * S - 1;
  const auto only_small = [&] { return Packing{std::min(left[0], b < 2 * S ? 1 : (b < 3 * S ? 2 : 3)), 0}; };
  const auto with_large = [&] { return Packing{b - L >= S ? 1 : 0, 1}; };

  if (left[1] == 0) return only_small();
  if (left[0] == 0) return {0, 1};
  if (b < L) return {1, 0};
  if (b == L) return {0, 1};
  if (b == L + S) return {1, 1};
  if (left[0] == 1) return with_large();
  if (left[0] == 2 && b >= 3 * S) return {1, 1};

  if (!phase1_done(left)) {
    const bool large = use_ls(counters);
    if (is_late(counters)) {
      ++counters[large ? kLateLBins : kLateSBins];
    } else {
      ++counters[large ? kLBins : kSBins];
    }
    return large ? with_large() : only_small();
  }
  return range_ == Range::kLow ? only_small() : with_large();
}

// Phase 2 reads no counter. Before it, an even split only depends on whose turn it is.
void TwoPhasePacker::forget(Memory& counters, const Configuration& left) const {
  const auto cancel = [&](Counter small, Counter large, std::int64_t large_per_small) {
    counters[large] -= large_per_small * counters[small];
    counters[small] = 0;
  };
  if (left[0] < 2 || left[1] == 0 || phase1_done(left)) {
    std::ranges::fill(counters, 0);
  } else if (range_ != Range::kMiddle) {
    cancel(kSBins, kLBins, range_ == Range::kLow ? 1 : 2);
  } else if (is_late(counters)) {
    counters[kLBins] = 0;
    cancel(kLateSBins, kLateLBins, 1);
  }
}

}  // namespace gridbound
