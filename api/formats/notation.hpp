#pragma once

#include <functional>
#include <string_view>
#include <tuple>
#include <vector>

#include "api/formats/sizes.hpp"
#include "engine/model/counted.hpp"

namespace gridbound::api {

// "amount x size", from a list.
struct WrittenRun {
  Ratio amount;
  WrittenSize size;
  int line = 0;  // 0 if the text has only one
  auto owned() const { return std::tie(size); }
};

using WrittenRuns = std::vector<WrittenRun>;

// The same in a tree, whose amounts come from linear programs and can be longer than a machine word.
struct WrittenBatch {
  Rational amount;
  WrittenSize size;
  auto owned() const { return std::tie(amount, size); }
};

inline constexpr std::int64_t kMaxBins = 2 * std::int64_t{kMaxItems};  // the longest witness

// Whether a number, a space and a letter are two list entries ("397 S") and not one size ("2 S").
using SplitRule = std::function<bool(const Rational& number, const WrittenSize& letter)>;
using RunVisitor = std::function<void(const WrittenRun&)>;

// Each throws InputError. Letters come in either case, × and * mean x, and spaces may stand anywhere
// between the parts. Lists split at commas, semicolons, spaces and lines; # starts a comment.
WrittenSize parse_size(std::string_view text);
void for_each_run(std::string_view text, const SplitRule& splits, const RunVisitor& visit,
                  const Budget& budget = Budget::of_thread());
WrittenRuns parse_runs(std::string_view text, const Budget& budget = Budget::of_thread());
std::vector<WrittenBatch> parse_batches(std::string_view text, const Budget& budget);
std::vector<ItemKind> items_of(const WrittenRuns& runs, const Symbols& symbols,
                               const Budget& budget = Budget::of_thread());

std::int64_t whole_amount(const WrittenRun& run, std::int64_t most);

// For a list that is being read, after each new run: throws Stopped if the list outgrows the budget. The last
// run stands for all.
template <class Run>
void check_growth(const std::vector<Run>& runs, const Budget& budget) {
  constexpr std::size_t kRunsPerCheck = 1024;
  // Rationals are copied, not moved, when the vector grows.
  if (runs.size() % kRunsPerCheck == 0)
    budget.check_room(runs.size() * 2 * (sizeof(Run) + heap_bytes(runs.back())));
}

// Calls visit(number, line) for each line, without its comment. Names the line in any InputError, if there
// are several.
void for_each_line(std::string_view text, const std::function<void(int, std::string_view)>& visit,
                   const Budget& budget = Budget::of_thread());

}  // namespace gridbound::api
