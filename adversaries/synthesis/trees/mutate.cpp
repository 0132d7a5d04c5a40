#include <algorithm>
#include <cmath>

#include "adversaries/synthesis/parameters.hpp"
#include "adversaries/synthesis/sketch.hpp"

namespace gridbound {
namespace {

using parameters::kLargestMultiple;
using parameters::kLargestOffset;
using parameters::RuleMove;
using parameters::SketchMove;

class Mutator {
 public:
  Mutator(Sketch& sketch, const HuntSpace& space, std::mt19937_64& random)
      : sketch_(sketch), space_(space), random_(random) {}

  void run() {
    const std::size_t path = below(sketch_.paths.size());
    switch (draw(random_, parameters::kSketchMoves)) {
      case SketchMove::kChangeAmounts:
        return change_amounts();
      case SketchMove::kChangeRules:
        return change_rules(path);
      case SketchMove::kFork:
        return fork(path);
      case SketchMove::kDropPath:
        return sketch_.remove_path(path);
      case SketchMove::kChangeSize:
        return space_.keep_sizes ? change_amounts() : change_size();
      case SketchMove::kAddSize:
        return space_.keep_sizes ? change_rules(path) : add_size();
      case SketchMove::kDropSize:
        return space_.keep_sizes ? change_rules(path) : remove_size();
    }
  }

 private:
  std::size_t below(std::size_t end) { return gridbound::below(random_, end); }
  bool one_in(std::size_t times) { return gridbound::one_in(random_, times); }
  std::int64_t nudge() { return static_cast<std::int64_t>(below(3)) - 1; }
  double unit() { return gridbound::unit(random_); }
  std::size_t any_kind() { return below(sketch_.sizes.size()); }
  double typical_amount() const { return std::max(std::ranges::max(sketch_.amounts) / 2, 1e-3); }

  // Changes the rule on every path that shares it.
  template <class Change>
  void change_shared(std::size_t path, std::size_t depth, Change change) {
    for (auto [at, end] = sketch_.sharing(path, depth + 1); at < end; ++at)
      change(sketch_.paths[at].rules[depth]);
  }

  // Steps come in all scales, and often in pairs, because the optimum lies on ridges.
  void change_amounts() {
    const double size = std::exp(-parameters::kStepScales * unit());
    for (std::size_t times = 1 + below(3); times > 0; --times) {
      const double step = size * (2 * unit() - 1);
      const std::size_t index = below(sketch_.paths.size());
      Sketch::Path& path = sketch_.paths[index];
      const std::size_t die = below(8);
      if (die >= 6 && space_.algorithms == Algorithms::kRandomized) {
        path.weight = std::clamp(path.weight * std::exp(step), 1e-3, 1e3);
        continue;
      }
      const std::size_t depth = below(path.rules.size() + 1);
      const bool has_rule = depth < path.rules.size();
      if (has_rule && path.rules[depth].most < kUnlimited && (die < 4 || space_.keep_amounts)) {
        const double most = std::max(0.0, path.rules[depth].most + step * typical_amount());
        change_shared(index, depth, [&](Sketch::Rule& rule) { rule.most = most; });
      } else if (!space_.keep_amounts) {
        double& amount = sketch_.amounts[any_kind()];
        amount = std::max(0.0, amount + step * (die % 2 == 0 ? amount : typical_amount()));
      }
    }
  }

  FixedPacking random_packing() {
    FixedPacking packing{};
    for (std::size_t items = 1 + below(2) + below(2) * below(3); items > 0; --items) ++packing[any_kind()];
    if (one_in(parameters::kOddsOfManySmall)) packing[0] += below(5);
    return packing;
  }

  // Another packing of about the same volume, if a few tries find one.
  FixedPacking rival_of(const FixedPacking& packing) {
    const std::int64_t volume = sketch_.volume_of(packing).a;
    const std::int64_t slack = one_in(parameters::kOddsOfFarRival) ? volume / 3 : volume / 16;
    for (int attempt = 0; attempt < 30; ++attempt) {
      FixedPacking rival{};
      while (sketch_.volume_of(rival).a < volume - slack && rival[0] < 60 && sketch_.sizes[0].a > 0)
        ++rival[any_kind()];
      if (rival != packing && !is_empty(rival) && sketch_.volume_of(rival).a <= volume + slack) return rival;
    }
    return packing;
  }

  Sketch::Rule random_batch() {
    return {random_packing(),
            !one_in(parameters::kOddsOfCappedBatch) ? kUnlimited : typical_amount() * unit()};
  }

  Sketch::Rule random_trap() {
    return {{}, 0, static_cast<std::uint8_t>(any_kind()), static_cast<std::uint8_t>(below(3))};
  }

  Sketch::Rule random_rule() { return one_in(parameters::kOddsOfTrap) ? random_trap() : random_batch(); }

  // It goes on the paths that share the rule after it or, if `wide`, the rule before it.
  bool insert(std::size_t path, std::size_t depth, Sketch::Rule rule, bool wide) {
    const auto [first, end] = sketch_.sharing(path, wide ? depth : depth + 1);
    for (std::size_t at = first; at < end; ++at) {
      if (sketch_.paths[at].rules.size() == kMaxRules) return false;
    }
    for (std::size_t at = first; at < end; ++at) {
      Sketch::Path& each = sketch_.paths[at];
      if (at > first && !is_empty(rule.packing) && !one_in(parameters::kOddsOfSamePacking))
        rule.packing = rival_of(rule.packing);
      each.rules.insert(each.rules.begin() + static_cast<std::ptrdiff_t>(depth), rule);
      if (at > first) ++each.shared;
    }
    return true;
  }

  void change_rules(std::size_t path) {
    auto& rules = sketch_.paths[path].rules;
    const RuleMove move = rules.empty() ? RuleMove::kInsert : draw(random_, parameters::kRuleMoves);
    if (move == RuleMove::kInsert) {
      insert(path, below(rules.size() + 1), random_rule(), one_in(parameters::kOddsOfWideInsertion));
      return;
    }
    const std::size_t depth = below(rules.size());
    const Sketch::Rule rule = rules[depth];
    if (move == RuleMove::kErase || move == RuleMove::kMove || move == RuleMove::kReplace) {
      sketch_.erase_rule(path, depth);
      if (move == RuleMove::kMove) insert(path, below(rules.size() + 1), rule, false);
      if (move == RuleMove::kReplace) insert(path, depth, random_rule(), one_in(2));
    } else if (is_empty(rule.packing)) {
      const Sketch::Rule trap = random_trap();
      change_shared(path, depth, [&](Sketch::Rule& each) { each = trap; });
    } else if (move != RuleMove::kToggleLimit) {
      rules[depth].packing = move == RuleMove::kRivalPacking ? rival_of(rule.packing) : random_packing();
    } else {
      const double most = rule.most < kUnlimited ? kUnlimited : typical_amount() * unit();
      change_shared(path, depth, [&](Sketch::Rule& each) { each.most = most; });
    }
  }

  // A copy of the path leaves it after a batch that OPT packs otherwise. That batch may be new: a further
  // opening.
  void fork(std::size_t path) {
    if (sketch_.paths.size() == kMaxHuntPaths) return;
    std::size_t depth = below(sketch_.paths[path].rules.size() + 1);
    const bool opens = depth == sketch_.paths[path].rules.size() || one_in(2);
    if (opens && !insert(path, depth, {random_packing(), typical_amount() * unit() * unit()}, false)) return;
    Sketch::Path copy = sketch_.paths[path];
    FixedPacking& packing = copy.rules[opens ? depth : below(depth + 1)].packing;
    if (!is_empty(packing)) packing = rival_of(packing);
    copy.shared = ++depth;
    copy.weight *= unit();
    if (one_in(parameters::kOddsOfBareFork)) copy.rules.resize(depth);
    const std::size_t place = sketch_.sharing(path, depth + 1).second;
    sketch_.paths.insert(sketch_.paths.begin() + static_cast<std::ptrdiff_t>(place), copy);
    while (!one_in(parameters::kOddsOfLastNewRule))
      insert(place, depth + below(sketch_.paths[place].rules.size() + 1 - depth), random_rule(), false);
  }

  void change_size() {
    if (!space_.max_bin && !space_.min_bin && one_in(parameters::kOddsOfFinerUnit)) {
      // A finer unit makes room for sizes in between.
      const auto factor = static_cast<std::int64_t>(2 + below(2));
      if (factor * sketch_.sizes.back().a > kLargestMultiple) return;
      for (Affine& size : sketch_.sizes) size.a *= factor;
    }
    const Affine step{nudge(), nudge() * (one_in(parameters::kOddsOfLongOffsetStep) ? 2 : 1)};
    const std::size_t first = any_kind();
    const std::size_t end = one_in(parameters::kOddsOfMovingLargerSizes) ? sketch_.sizes.size() : first + 1;
    for (std::size_t kind = first; kind < end; ++kind) {
      Affine& size = sketch_.sizes[kind];
      size = {size.a + step.a, std::clamp<std::int64_t>(size.b + step.b, -kLargestOffset, kLargestOffset)};
    }
  }

  template <class Change>
  void for_each_rule(Change change) {
    for (Sketch::Path& path : sketch_.paths) std::ranges::for_each(path.rules, change);
  }

  // A new size helps only together with bins that suit it on every path: there it carries a companion.
  void add_size() {
    auto& sizes = sketch_.sizes;
    if (sizes.size() >= space_.most_sizes) remove_size();
    if (sizes.size() >= space_.most_sizes) return;
    const std::array near{sizes[any_kind()], sizes[any_kind()] + sizes[any_kind()],
                          sizes[any_kind()] - sizes[any_kind()], sizes[any_kind()] + Affine{nudge(), 0},
                          sizes.back()};
    const Affine size = near[below(near.size())] + Affine{0, nudge() + nudge()};
    if (size.a > kLargestMultiple) return;
    const auto kind = std::ranges::lower_bound(sizes, size) - sizes.begin();
    sizes.insert(sizes.begin() + kind, size);
    const auto make_room = [&](auto& by_kind) {
      std::rotate(by_kind.begin() + kind, by_kind.end() - 1, by_kind.end());
    };
    for_each_rule([&](Sketch::Rule& rule) {
      make_room(rule.packing);
      rule.trapped += rule.trapped >= kind ? 1 : 0;
    });
    make_room(sketch_.amounts);
    sketch_.amounts[kind] = typical_amount() * unit() / 2;
    for (std::size_t path = 0; path < sketch_.paths.size(); ++path) {
      FixedPacking carrier{};
      ++carrier[kind];
      carrier[any_kind()] += 1 + below(2) * below(2);
      const std::size_t own = std::max(sketch_.paths[path].shared,
                                       path + 1 < sketch_.paths.size() ? sketch_.paths[path + 1].shared : 0);
      insert(path, own + below(sketch_.paths[path].rules.size() + 1 - own), {carrier, kUnlimited}, false);
    }
  }

  void remove_size() {
    if (sketch_.sizes.size() == 1) return;
    const auto kind = static_cast<std::ptrdiff_t>(any_kind());
    sketch_.sizes.erase(sketch_.sizes.begin() + kind);
    const auto close_up = [&](auto& by_kind) {
      by_kind[kind] = 0;
      std::rotate(by_kind.begin() + kind, by_kind.begin() + kind + 1, by_kind.end());
    };
    close_up(sketch_.amounts);
    for_each_rule([&](Sketch::Rule& rule) {
      const bool is_trap = is_empty(rule.packing);
      close_up(rule.packing);
      if (!is_trap && is_empty(rule.packing)) rule.packing[any_kind()] = 1;
      rule.trapped -= rule.trapped > kind ? 1 : 0;
    });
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
