#pragma once

#include <functional>
#include <memory>
#include <optional>

#include "engine/game/techniques.hpp"
#include "engine/worst/worst.hpp"

namespace gridbound {

class AdversaryStrategy;

inline constexpr std::uint64_t kMaxSolveConfigurations = 1U << 20U;

// lower ≤ the game's value ≤ upper
struct Interval {
  Ratio lower;
  Ratio upper;
  friend bool operator==(const Interval& a, const Interval& b) = default;
};

// What holds with no search: ALG is at most M per item, and at least OPT, which can be the items' volume.
Interval trivial_interval(const Instance& instance);

struct SolveOptions {
  Method method = Method::kFast;
  Kernel kernel = Kernel::kVector;
  // Stop as soon as it is known whether some algorithm guarantees this ratio.
  std::optional<Ratio> at;
  // Where an earlier run found the value to lie. It only says where to look first, and is proven again.
  std::optional<Interval> known;
  // Make the adversary answer every thrifty reply, as certificates and views need. Otherwise, on the paper's
  // sizes, it answers the reasonable ones.
  bool every_reply = false;
  // Called whenever the interval shrinks.
  std::function<void(const Interval&)> on_interval;
  // Find Solution::baseline first. On the paper's sizes that takes longer than the game.
  bool baseline = true;
  Techniques techniques = {};
  // It stops after so many, as at a time limit. On one thread that is the same place on every run.
  std::uint64_t most_positions = ~std::uint64_t{0};
};

struct Solution {
  Interval proven;
  std::optional<Stopped> stopped;
  // The strategies that prove the two ends, reduced to what is reachable. One is null if its end is trivial,
  // or comes from the plain method.
  std::shared_ptr<const AdversaryStrategy> adversary;
  std::shared_ptr<const PolicyGraph> algorithm;
  // A line of best play, once the value is known. It is the same for any number of threads.
  std::optional<Replay> line;
  // The worst case of two-phase on the paper's sizes, else of fullest.
  std::optional<Ratio> baseline;
  std::uint64_t states = 0;  // positions searched
  std::uint64_t memo_drops = 0;

  std::optional<Ratio> value() const {
    return proven.lower == proven.upper ? std::optional(proven.lower) : std::nullopt;
  }
};

// The least worst case of any deterministic online algorithm. It uses the calling thread's TBB arena.
// The value is the same for any number of threads; the strategies may differ.
Solution solve(const Instance& instance, Budget& budget, const SolveOptions& options = {});

}  // namespace gridbound
