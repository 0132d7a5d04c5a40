// Sections 7 and 8.

#include <fmt/core.h>

#include <set>

#include "engine/policies/greedy.hpp"
#include "engine/worst/worst_plain.hpp"
#include "verify/paper/audit.hpp"
#include "verify/paper/definitions.hpp"

namespace gridbound::audit {
namespace {

// Bit i says whether bin i is used.
using BinSet = std::uint64_t;

// The sets of bins that packings use, after their cost.
std::set<std::pair<Cost, BinSet>> bin_sets(const Setting& setting, const Configuration& items, Rule rule) {
  std::set<std::pair<Cost, BinSet>> sets;
  setting.for_each_schedule(items, rule, [&](const Schedule& schedule) {
    BinSet used = 0;
    for (std::size_t at = 0; at < schedule.packings.size(); ++at) {
      if (item_count(schedule.packings[at]) > 0) used |= BinSet{1} << at;
    }
    sets.emplace(schedule.cost, used);
  });
  return sets;
}

bool each_contains_one(const std::set<std::pair<Cost, BinSet>>& outer,
                       const std::set<std::pair<Cost, BinSet>>& inner) {
  return std::ranges::all_of(outer, [&](const auto& whole) {
    return std::ranges::any_of(inner, [&](const auto& part) { return (part.second & ~whole.second) == 0; });
  });
}

// Every multiset of that many sizes up to M.
void for_each_item_set(std::vector<ItemKind>& items, int more, Size max_bin,
                       const std::function<void(const Instance&)>& visit) {
  if (more == 0) return visit(Instance(items, max_bin));
  for (Size size = items.empty() ? 1 : items.back().size; size <= max_bin; ++size) {
    items.push_back({1, size});
    for_each_item_set(items, more - 1, max_bin, visit);
    items.pop_back();
  }
}

// M = 5 and M = 9 include the restricted problem at S = 2 and S = 3.
std::function<void(Trial&)> on_any_items(bool (*statement)(const Setting&)) {
  return [=](Trial& trial) {
    std::vector<ItemKind> items;
    for (int count = 1; count <= 3 + trial.depth(); ++count) {
      for (const Size max_bin : {5, 9}) {
        for_each_item_set(items, count, max_bin, [&](const Instance& instance) {
          for_each_setting(instance, trial.depth() + (max_bin == 5 ? 3 : 1), [&](const Setting& setting) {
            trial.expect(statement(setting), [&] { return setting.text(); });
          });
        });
      }
    }
  };
}

bool lemma_7_1(const Setting& setting) {
  const auto all = bin_sets(setting, setting.items(), Rule::kAny);
  for (std::size_t kind = 0; kind < setting.items().size(); ++kind) {
    Configuration fewer = setting.items();
    --fewer[kind];
    if (!each_contains_one(all, bin_sets(setting, fewer, Rule::kAny))) return false;
  }
  return true;
}

bool lemma_7_3(const Setting& setting) {
  return each_contains_one(bin_sets(setting, setting.items(), Rule::kAny),
                           bin_sets(setting, setting.items(), Rule::kThrifty));
}

bool corollary_7_5(const Setting& setting) {
  const auto any = bin_sets(setting, setting.items(), Rule::kAny);
  const auto thrifty = bin_sets(setting, setting.items(), Rule::kThrifty);
  return std::ranges::all_of(
      any, [&](const auto& used) { return used.first > any.begin()->first || thrifty.contains(used); });
}

// An additive constant of M is allowed, so that rounding at the end of a sequence refutes nothing.
void section_8(Trial& trial) {
  for (Count items = 2; items <= 12 + 4 * trial.depth(); ++items) {
    for (Size S = 1; S <= 4; ++S) {
      for (Count large = 1; large < items; ++large) {
        const Instance instance({{items - large, S}, {large, 2 * S}}, 2 * S);
        std::uint64_t states = 0;
        const Heaviest worst =
            plain_heaviest(instance, LargestFirst(instance), {1, 1}, trial.budget(), states);
        trial.expect(worst.weight <= instance.max_bin(), [&] {
          return fmt::format("{}: ALG = OPT + {}", Setting(instance, worst.bins).text(), worst.weight);
        });
      }
    }
  }
}

}  // namespace

std::vector<Statement> general_claims() {
  return {
      {"Lemma 7.1", "with one item fewer, a subset of any packing's bins will do", on_any_items(lemma_7_1)},
      {"Lemma 7.3", "some thrifty packing uses a subset of any packing's bins", on_any_items(lemma_7_3)},
      {"Corollary 7.5", "some thrifty packing uses the bins of any optimal packing",
       on_any_items(corollary_7_5)},
      {"Section 8", "if L is a multiple of S, largest first pays at most OPT + M", section_8, true},
  };
}

}  // namespace gridbound::audit
