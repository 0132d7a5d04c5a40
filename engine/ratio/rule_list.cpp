#include "engine/ratio/rule_list.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "engine/model/counted.hpp"
#include "engine/model/packings.hpp"

namespace gridbound {
namespace {

// All configurations from `least` to `most`, or more than a table takes.
std::vector<Configuration> configurations_between(const Configuration& least, const Configuration& most) {
  std::vector<Configuration> all{least};
  for (std::size_t kind = 0; kind < least.size(); ++kind) {
    for (std::size_t at = 0; at < all.size() && all.size() <= AnswerTable::kMaxEntries; ++at) {
      if (all[at][kind] == most[kind]) continue;
      all.push_back(Configuration(all[at]));
      ++all.back()[kind];
    }
  }
  return all;
}

// The newest state goes first, so that a counter shows early.
void fill_table(AnswerTable& table, Answers& answers, const Instance& instance, const Configuration& full,
                Reservation& memory, Budget& budget) {
  std::vector<AnswerTable::Key> open;
  const auto reach = [&](Answers::Index state, const Configuration& least, const Configuration& most) {
    for (const Configuration& left : configurations_between(least, most)) {
      if (item_count(left) > 0 && table.leaves.try_emplace({state, left}).second)
        open.emplace_back(state, left);
    }
    if (table.leaves.size() <= AnswerTable::kMaxEntries) return;
    const std::string what = fmt::format(
        "it has more than {} states, with each count capped at what fits a bin", AnswerTable::kMaxEntries);
    if (answers.states() > 20) throw UnreadableError(what);
    throw InputError(what + "; use fewer sizes or a smaller M");
  };
  reach(0, Configuration(full.size()), full);
  while (!open.empty()) {
    const auto [state, left] = std::move(open.back());
    open.pop_back();
    std::vector<std::vector<Answers::Leaf>> found;
    for (const BinRange& bins : table.ranges) {
      budget.check();
      append(
          found,
          instance.fits(left, bins.lo) ? answers.leaves(state, left, bins.lo) : std::vector<Answers::Leaf>(),
          memory);
      if (found.size() > 1 && found.back() == found[found.size() - 2]) continue;
      for (const Answers::Leaf& leaf : found.back()) {
        const Configuration least = without(left, leaf.option.packing);
        Configuration most = least;
        for (std::size_t kind = 0; kind < most.size(); ++kind)
          most[kind] = left[kind] == full[kind] ? full[kind] : most[kind];
        reach(leaf.option.next, least, most);
      }
    }
    table.leaves[{state, left}] = std::move(found);
  }
}

// A rule for one state and range: with at least these items left, and on this path.
struct ListedAnswer {
  Configuration least;
  Answers::Leaf leaf;
  friend bool operator==(const ListedAnswer& a, const ListedAnswer& b) = default;
};

bool implies(const std::vector<Condition>& path, const Condition& condition) {
  return std::ranges::any_of(path, [&](const Condition& known) {
    return known.factors == condition.factors && known.constant <= condition.constant;
  });
}

// The last of the list is the first rule.
bool already_gives(const std::vector<ListedAnswer>& list, const Instance& instance,
                   const AnswerTable::Key& key, Size bin, const Answers::Leaf& leaf) {
  const auto& [state, left] = key;
  for (auto rule = list.rbegin(); rule != list.rend(); ++rule) {
    const auto& [path, option] = rule->leaf;
    if (!std::ranges::equal(rule->least, left, std::less_equal()) ||
        std::ranges::any_of(
            path, [&](const Condition& condition) { return implies(leaf.path, condition.negated()); }))
      continue;
    if (option.next != leaf.option.next || option.changes != leaf.option.changes ||
        cut_and_topped_up(instance, left, bin, option.packing) != leaf.option.packing)
      return false;
    if (std::ranges::all_of(path, [&](const Condition& condition) { return implies(leaf.path, condition); }))
      return true;
  }
  return leaf.option.next == state && leaf.option.changes.empty() &&
         leaf.option.packing == largest_first(instance, left, bin);
}

void append_rules(const std::vector<ListedAnswer>& list, Answers::Index state, BinRange bins,
                  std::vector<CounterProgram::Rule>& rules) {
  for (auto listed = list.rbegin(); listed != list.rend(); ++listed) {
    CounterProgram::Rule& rule =
        rules.emplace_back(CounterProgram::Rule{state, bins, {}, {listed->leaf.option}});
    for (std::size_t kind = 0; kind < listed->least.size(); ++kind) {
      if (listed->least[kind] > 0) rule.when.push_back(Condition::at_least(kind, listed->least[kind]));
    }
    std::ranges::copy(listed->leaf.path, std::back_inserter(rule.when));
  }
}

}  // namespace

AnswerTable table_of(Answers& answers, const Instance& instance, const Configuration& full,
                     std::vector<BinRange> ranges, Reservation& memory, Budget& budget) {
  for (AnswerTable table{std::move(ranges), {}};; table.leaves.clear()) {
    try {
      answers.restart();
      fill_table(table, answers, instance, full, memory, budget);
      return table;
    } catch (const Answers::FoundCounter&) {
      memory.shrink(memory.bytes());
    }
  }
}

// From the fewest items left to the most, an answer gets a rule in front unless the rules so far give it.
// Such a rule does not apply with fewer items.
std::vector<CounterProgram::Rule> rules_of(const AnswerTable& table, const Instance& instance,
                                           const Budget& budget) {
  std::vector<CounterProgram::Rule> rules;
  for (auto first = table.leaves.begin(); first != table.leaves.end();) {
    const Answers::Index state = first->first.first;
    const auto end = table.leaves.lower_bound({state + 1, {}});
    std::vector<ListedAnswer> before;
    BinRange bins = table.ranges.front();
    for (std::size_t range = 0; range < table.ranges.size(); ++range) {
      std::vector<ListedAnswer> list;
      for (auto entry = first; entry != end; ++entry) {
        budget.check();
        const std::vector<Answers::Leaf>& leaves = entry->second[range];
        for (auto leaf = leaves.rbegin(); leaf != leaves.rend(); ++leaf) {
          if (!already_gives(list, instance, entry->first, table.ranges[range].lo, *leaf))
            list.push_back({entry->first.second, *leaf});
        }
      }
      if (list != before) {
        append_rules(std::exchange(before, std::move(list)), state, bins, rules);
        bins.lo = table.ranges[range].lo;
      }
      bins.hi = table.ranges[range].hi;
    }
    append_rules(before, state, bins, rules);
    first = end;
  }
  return rules;
}

}  // namespace gridbound
