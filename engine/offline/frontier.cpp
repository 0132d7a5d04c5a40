#include "engine/offline/frontier.hpp"

#include <algorithm>
#include <limits>
#include <optional>
#include <tuple>

#include "engine/model/counted.hpp"
#include "engine/model/packings.hpp"

namespace gridbound {
namespace {

// Replays reach far larger instances than searches do, so configurations get 64-bit numbers here.
class Numbering {
 public:
  explicit Numbering(const Instance& instance) {
    Wide stride = 1;
    for (const Count count : instance.counts()) {
      strides_.push_back(static_cast<std::int64_t>(stride));
      stride *= count + 1;
    }
    row_length_ = instance.counts()[0] + 1;
  }

  std::int64_t id(const Configuration& items) const {
    std::int64_t sum = 0;
    for (std::size_t kind = 0; kind < strides_.size(); ++kind) sum += items[kind] * strides_[kind];
    return sum;
  }
  void decode(std::int64_t id, Configuration& items) const {
    for (std::size_t kind = strides_.size(); kind-- > 0;) {
      items[kind] = static_cast<Count>(id / strides_[kind]);
      id %= strides_[kind];
    }
  }
  // Configurations of one row differ only in their smallest items.
  std::int64_t row(std::int64_t id) const { return id / row_length_; }

 private:
  std::vector<std::int64_t> strides_;
  std::int64_t row_length_;
};

struct Partial {
  std::int64_t left;
  Cost cost;
  std::size_t parent;  // in the frontier before this bin
};
using Frontier = CountedVector<Partial>;

// With fewer items left and no higher cost, OPT can copy any later packing (Lemma 7.1).
Frontier undominated(Frontier& candidates, const Numbering& numbering) {
  std::ranges::sort(candidates, {}, [](const Partial& p) { return std::tie(p.left, p.cost, p.parent); });
  Frontier kept(candidates.get_allocator());
  for (const Partial& next : candidates) {
    if (!kept.empty()) {
      if (kept.front().left == 0 && kept.front().cost <= next.cost) continue;
      if (kept.back().cost <= next.cost && numbering.row(kept.back().left) == numbering.row(next.left))
        continue;
    }
    kept.push_back(next);
  }
  return kept;
}

Schedule trace_back(const CountedVector<Frontier>& history, const Numbering& numbering, std::size_t kinds,
                    Budget& budget) {
  Schedule schedule{{}, history.back().front().cost};
  Reservation memory(budget);
  std::size_t at = 0;
  for (std::size_t step = history.size() - 1; step > 0; --step) {
    const Partial& after = history[step][at];
    const Partial& before = history[step - 1][after.parent];
    if (before.left != 0)
      numbering.decode(before.left - after.left, append(schedule.packings, Packing(kinds), memory));
    at = after.parent;
  }
  std::ranges::reverse(schedule.packings);
  return schedule;
}

struct TooManySteps {};

Schedule frontier_within(const Instance& instance, const Bins& bins, std::int64_t steps, Budget& budget) {
  const Numbering numbering(instance);
  CountedVector<Frontier> history(1, Frontier(1, {numbering.id(instance.counts()), 0, 0}, budget), budget);
  BinStream stream(bins, instance.max_bin());
  Configuration left(instance.kinds());
  Frontier candidates(budget);
  while (history.back().back().left != 0) {
    const Size bin = stream.next();
    const Frontier& frontier = history.back();
    candidates.clear();
    for (std::size_t at = 0; at < frontier.size(); ++at) {
      if (at % 256 == 0) budget.check();
      numbering.decode(frontier[at].left, left);
      for_each_packing(instance, left, bin, Choices::kThrifty, [&](const Packing& packing) {
        if (--steps < 0) throw TooManySteps{};
        if (candidates.size() == candidates.capacity()) budget.check();
        const std::int64_t packed = numbering.id(packing);
        candidates.push_back({frontier[at].left - packed, frontier[at].cost + (packed == 0 ? 0 : bin), at});
      });
    }
    history.push_back(undominated(candidates, numbering));
  }
  return trace_back(history, numbering, instance.kinds(), budget);
}

}  // namespace

std::optional<Schedule> frontier_optimum(const Instance& instance, const Bins& bins, std::int64_t steps,
                                         Budget& budget) {
  Wide configurations = 1;
  for (const Count count : instance.counts()) {
    configurations *= count + 1;
    if (configurations > std::numeric_limits<std::int64_t>::max()) return std::nullopt;
  }
  try {
    return frontier_within(instance, bins, steps, budget);
  } catch (const TooManySteps&) {
    return std::nullopt;
  }
}

}  // namespace gridbound
