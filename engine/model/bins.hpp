#pragma once

#include <algorithm>
#include <cstdint>
#include <span>
#include <vector>

#include "engine/model/types.hpp"

namespace gridbound {

struct Run {
  std::int64_t count;
  Size size;
  friend bool operator==(const Run& a, const Run& b) = default;
};

// A bin sequence. Neighbouring runs differ in size.
class Bins {
 public:
  Bins() = default;
  Bins(std::initializer_list<Run> runs) {
    for (const Run& run : runs) add(run.count, run.size);
  }

  void add(std::int64_t count, Size size) {
    if (count <= 0) return;
    if (runs_.empty() || runs_.back().size != size) runs_.push_back({0, size});
    runs_.back().count += count;
    length_ += count;
  }
  void add(const Bins& more) {
    for (const Run& run : more.runs_) add(run.count, run.size);
  }

  const std::vector<Run>& runs() const { return runs_; }
  std::int64_t length() const { return length_; }

  friend bool operator==(const Bins& a, const Bins& b) = default;

 private:
  std::vector<Run> runs_;
  std::int64_t length_ = 0;
};

// The bin sizes lo to hi, both included.
struct BinRange {
  Size lo;
  Size hi;
  friend bool operator==(const BinRange& a, const BinRange& b) = default;
};

// The index of the range that holds the bin, among ascending ones.
inline std::uint32_t range_holding(std::span<const BinRange> ranges, Size bin) {
  return static_cast<std::uint32_t>(std::ranges::lower_bound(ranges, bin, {}, &BinRange::hi) -
                                    ranges.begin());
}

// One player's packing of a sequence, up to the bin that takes the last item.
struct Schedule {
  std::vector<Packing> packings;  // one per bin; all zero where it is skipped
  Cost cost = 0;
};

// Reads a sequence bin by bin, and goes on with bins of size M for ever.
class BinStream {
 public:
  BinStream(const Bins& bins, Size max_bin) : runs_(bins.runs()), max_bin_(max_bin) {}

  Size next() {
    if (run_ == runs_.size()) return max_bin_;
    const Size size = runs_[run_].size;
    if (++taken_ == runs_[run_].count) {
      ++run_;
      taken_ = 0;
    }
    return size;
  }

 private:
  std::vector<Run> runs_;
  Size max_bin_;
  std::size_t run_ = 0;
  std::int64_t taken_ = 0;
};

}  // namespace gridbound
