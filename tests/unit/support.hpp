#pragma once

#include <doctest/doctest.h>
#include <tbb/global_control.h>
#include <tbb/task_arena.h>

#include <random>
#include <string>

#include "engine/model/instance.hpp"

namespace gridbound {

inline doctest::String toString(const Ratio& ratio) {
  return ratio.text().c_str();
}

inline std::string describe(const Instance& instance) {
  std::string text = "--items ";
  for (std::size_t kind = 0; kind < instance.kinds(); ++kind) {
    text += std::to_string(instance.counts()[kind]) + 'x' + std::to_string(instance.sizes()[kind]) + ',';
  }
  return text + " --max-bin " + std::to_string(instance.max_bin()) + " --additive " +
         std::to_string(instance.additive()) + " --min-bin " + std::to_string(instance.min_bin());
}

// Seeded small instances. A third of them have an additive constant.
class Dice {
 public:
  explicit Dice(unsigned seed) : engine_(seed) {}

  int roll(std::int64_t least, std::int64_t most) {
    return static_cast<int>(least + engine_() % (most - least + 1));
  }

  Instance paper_sizes(int most_items, int largest_s) {
    const Size size = roll(2, largest_s);
    const Count large = roll(0, most_items / 2);
    const Count small = roll(large == 0 ? 1 : 0, most_items - large);
    return finish({{small, size}, {large, 2 * size - 1}},
                  roll(0, 3) > 0 ? 4 * size - 3 : roll(2 * size - 1, 4 * size - 3));
  }

  Instance any_items(int most_items, int largest_bin) {
    const Size max_bin = roll(largest_bin / 2, largest_bin);
    std::vector<ItemKind> items(roll(1, 5) / 2 + 1);
    for (ItemKind& item : items) item = {0, roll(1, 2 * max_bin / 3)};
    for (int item = roll(most_items / 2, most_items); item > 0; --item)
      ++items[roll(0, std::ssize(items) - 1)].count;
    return finish(items, max_bin);
  }

 private:
  Instance finish(const std::vector<ItemKind>& items, Size max_bin) {
    const Instance plain(items, max_bin);
    const Instance made = plain.with_additive(
        roll(0, 2) == 0 ? roll(0, std::min<Cost>(plain.volume(plain.counts()) - 1, 1 << 30)) : 0);
    // Every fourth has a least bin size.
    return ++made_ % 4 == 0 ? made.with_min_bin(1 + max_bin * (made_ % 7) / 8) : made;
  }

  int made_ = 0;
  std::mt19937 engine_;
};

// Uses that many threads even on a machine with fewer CPUs.
template <class Work>
auto with_threads(int threads, Work work) {
  const tbb::global_control allowed(tbb::global_control::max_allowed_parallelism, threads);
  return tbb::task_arena(threads).execute(work);
}

}  // namespace gridbound
