#include <algorithm>
#include <cmath>
#include <utility>

#include "adversaries/hunt/sketch.hpp"

namespace gridbound {
namespace {

constexpr std::int64_t kLargestMultiple = 48;

class Mutator {
 public:
  Mutator(Sketch& sketch, const HuntSpace& space, std::mt19937_64& random)
      : sketch_(sketch), space_(space), random_(random) {}

  void run() {
    const std::size_t die = below(100);
    if (die < 38) return change_amounts();
    if (die < 62) return change_rules(pick(sketch_.paths));
    if (die < 76) return change_trunk();
    if (die < 82) return change_paths();
    if (space_.keep_sizes) return change_amounts();
    if (die < 90) return change_size();
    die < 98 ? add_size() : remove_size();
  }

 private:
  std::size_t below(std::size_t end) { return random_() % end; }
  std::int64_t nudge() { return static_cast<std::int64_t>(below(3)) - 1; }
  double unit() { return static_cast<double>(random_() >> 11U) * 0x1p-53; }
  template <class List>
  typename List::reference pick(List& list) {
    return list[below(list.size())];
  }
  template <class List>
  auto place_in(List& list, std::size_t extra = 0) {
    return list.begin() + static_cast<std::ptrdiff_t>(below(list.size() + extra));
  }
  double typical_amount() const {
    return std::max(
        {*std::ranges::max_element(sketch_.trunk), *std::ranges::max_element(sketch_.spare) / 4, 1e-3});
  }

  // Steps come in all scales, and often in pairs, because the optimum lies on ridges.
  void change_amounts() {
    const double step = typical_amount() * std::exp(-6 * unit());
    for (std::size_t times = 1 + below(3); times > 0; --times) {
      Sketch::Path& path = pick(sketch_.paths);
      double* amount = &sketch_.spare[below(sketch_.sizes.size())];
      const std::size_t die = below(8);
      if (die < 2 && !path.trunk.empty()) amount = &sketch_.trunk[below(path.trunk.size())];
      if (die == 2 && !path.rules.empty()) amount = &pick(path.rules).most;
      if (die >= 6 && space_.algorithms == Algorithms::kRandomized) {
        path.weight =
            std::clamp(path.weight * std::exp((2 * unit() - 1) * step / typical_amount()), 1e-3, 1e3);
      } else if (*amount < kUnlimited) {
        *amount = std::max(0.0, *amount + step * (2 * unit() - 1));
      }
    }
  }

  Fill random_fill() {
    Fill fill{};
    for (std::size_t items = 1 + below(2) + below(2) * below(3); items > 0; --items)
      ++fill[below(sketch_.sizes.size())];
    return fill;
  }

  // Another packing of about the same volume, if a few tries find one.
  Fill rival_of(const Fill& fill) {
    for (int attempt = 0; attempt < 30; ++attempt) {
      const Fill rival = random_fill();
      if (rival != fill && volume_of(sketch_, rival).a == volume_of(sketch_, fill).a) return rival;
    }
    return fill;
  }

  Sketch::Rule random_rule() {
    if (below(3) == 0) {
      return {
          {}, 0, static_cast<std::uint8_t>(below(sketch_.sizes.size())), static_cast<std::uint8_t>(below(3))};
    }
    return {random_fill(), below(3) > 0 ? kUnlimited : typical_amount() * unit()};
  }

  void change_rules(Sketch::Path& path) {
    auto& rules = path.rules;
    const std::size_t die = rules.empty() ? 0 : below(8);
    if (die < 2 && rules.size() < kMaxRules) {
      rules.insert(place_in(rules, 1), random_rule());
    } else if (die < 5) {
      rules.erase(place_in(rules));
    } else if (die == 5) {
      std::swap(pick(rules), pick(rules));
    } else if (die == 6) {
      pick(rules) = random_rule();
    } else {
      double& most = pick(rules).most;
      most = most < kUnlimited ? kUnlimited : typical_amount() * unit();
    }
  }

  void change_trunk() {
    Sketch::Path& path = pick(sketch_.paths);
    const std::size_t die = path.trunk.empty() ? 0 : below(6);
    if (die < 2) return deepen(path.trunk.size());
    const std::size_t batch = below(path.trunk.size());
    if (die == 2) {
      path.trunk.pop_back();
    } else if (die == 3) {
      path.trunk[batch] = rival_of(path.trunk[batch]);
    } else {
      const Fill fill = random_fill();
      for (Sketch::Path& other : sketch_.paths) {
        if (batch < other.trunk.size()) other.trunk[batch] = &other == &path ? fill : rival_of(fill);
      }
    }
  }

  // The paths that leave the trunk at this depth follow it one batch further.
  void deepen(std::size_t depth) {
    if (depth == kMaxTrunk) return;
    Fill fill = random_fill();
    const auto deeper =
        std::ranges::find_if(sketch_.paths, [&](const auto& path) { return path.trunk.size() > depth; });
    if (deeper != sketch_.paths.end()) {
      fill = deeper->trunk[depth];
    } else {
      sketch_.trunk[depth] = typical_amount() * unit() * unit();
    }
    for (Sketch::Path& path : sketch_.paths) {
      if (path.trunk.size() == depth) path.trunk.push_back(std::exchange(fill, rival_of(fill)));
    }
  }

  void change_paths() {
    if (sketch_.paths.size() > 1 && (sketch_.paths.size() == kMaxHuntPaths || below(2) == 0)) {
      sketch_.paths.erase(place_in(sketch_.paths));
      return;
    }
    Sketch::Path& copy = sketch_.paths.emplace_back(Sketch::Path(pick(sketch_.paths)));
    copy.weight *= unit();
    if (below(2) == 0) return deepen(copy.trunk.size());
    if (!copy.trunk.empty()) {
      Fill& fill = pick(copy.trunk);
      fill = rival_of(fill);
    }
    change_rules(copy);
  }

  void change_size() {
    if (!space_.max_bin && below(6) == 0) {
      // A finer unit makes room for sizes in between.
      const auto factor = static_cast<std::int64_t>(2 + below(2));
      if (factor * sketch_.sizes.back().a > kLargestMultiple) return;
      for (Affine& size : sketch_.sizes) size.a *= factor;
    }
    Affine& size = pick(sketch_.sizes);
    size = {size.a + nudge(), std::clamp<std::int64_t>(size.b + nudge() * (below(3) == 0 ? 2 : 1), -9, 9)};
  }

  template <class Change>
  void for_each_fill(Change change) {
    for (Sketch::Path& path : sketch_.paths) {
      for (Fill& fill : path.trunk) change(fill);
      for (Sketch::Rule& rule : path.rules) change(rule.fill);
    }
  }

  // A new size helps only together with bins that suit it on every path: there it carries a companion.
  void add_size() {
    auto& sizes = sketch_.sizes;
    if (sizes.size() >= space_.most_sizes) remove_size();
    if (sizes.size() >= space_.most_sizes) return;
    const std::array near{pick(sizes), pick(sizes) + pick(sizes), pick(sizes) - pick(sizes),
                          pick(sizes) + Affine{nudge(), 0}};
    const Affine size = near[below(near.size())] + Affine{0, nudge() + nudge()};
    if (size.a > kLargestMultiple) return;
    const auto kind = std::ranges::lower_bound(sizes, size) - sizes.begin();
    sizes.insert(sizes.begin() + kind, size);
    const auto make_room = [&](auto& by_kind) {
      std::rotate(by_kind.begin() + kind, by_kind.end() - 1, by_kind.end());
    };
    for_each_fill(make_room);
    make_room(sketch_.spare);
    sketch_.spare[kind] = typical_amount() * unit() / 2;
    for (Sketch::Path& path : sketch_.paths) {
      for (Sketch::Rule& rule : path.rules) rule.trapped += rule.trapped >= kind ? 1 : 0;
      Fill carrier{};
      ++carrier[kind];
      ++carrier[below(sizes.size())];
      if (path.rules.size() < kMaxRules) path.rules.insert(place_in(path.rules, 1), {carrier, kUnlimited});
    }
  }

  void remove_size() {
    if (sketch_.sizes.size() == 1) return;
    const auto kind = static_cast<std::ptrdiff_t>(below(sketch_.sizes.size()));
    sketch_.sizes.erase(sketch_.sizes.begin() + kind);
    const auto close_up = [&](auto& by_kind) {
      by_kind[kind] = 0;
      std::rotate(by_kind.begin() + kind, by_kind.begin() + kind + 1, by_kind.end());
    };
    for_each_fill(close_up);
    close_up(sketch_.spare);
    for (Sketch::Path& path : sketch_.paths) {
      for (Sketch::Rule& rule : path.rules) rule.trapped -= rule.trapped > kind ? 1 : 0;
    }
  }

  Sketch& sketch_;
  const HuntSpace& space_;
  std::mt19937_64& random_;
};

}  // namespace

void mutate(Sketch& sketch, const HuntSpace& space, std::mt19937_64& random) {
  Mutator(sketch, space, random).run();
}

}  // namespace gridbound
