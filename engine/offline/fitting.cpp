#include "engine/offline/fitting.hpp"

#include <algorithm>
#include <cmath>
#include <set>

#include "engine/model/packings.hpp"

namespace gridbound {
namespace {

constexpr double kProfitUnit = 1 << 30;

}  // namespace

// Rows: each size's items are covered, or left out at the cost of their volume; then each group's bins.
FittingProgram::FittingProgram(const Instance& instance, std::vector<PaidBins> groups, Budget& budget)
    : instance_(instance),
      groups_(std::move(groups)),
      budget_(budget),
      memory_(budget),
      simplex_memory_(budget),
      left_(instance.counts()),
      knapsack_(instance, Knapsack::Rounding::kUp, budget),
      profits_(instance.kinds()) {
  const auto add_row = [&](double bound) {
    simplex_.add_row({}, false, bound);
    simplex_memory_.cover(simplex_.bytes());
  };
  for (const Count count : left_) add_row(-count);
  for (const PaidBins& group : groups_) add_row(static_cast<double>(group.count));
  for (Simplex::Index kind = 0; kind < left_.size(); ++kind) {
    const Simplex::Term covers{kind, -1};
    simplex_.add_column(
        static_cast<double>(instance.sizes()[kind]) / static_cast<double>(instance.sizes().back()),
        {&covers, 1});
  }
}

void FittingProgram::optimise() {
  std::vector<Simplex::Term> terms;
  for (bool grown = true;
       grown && simplex_.solve(budget_) == Simplex::Status::kOptimal && simplex_.objective() > 1e-7;) {
    for (Simplex::Index kind = 0; kind < left_.size(); ++kind) {
      profits_[kind] = std::llround(std::clamp(-simplex_.dual(kind), 0.0, 1.0) * kProfitUnit);
    }
    knapsack_.fill(profits_, left_);
    grown = false;
    for (std::size_t at = 0; at < groups_.size(); ++at) {
      const auto row = static_cast<Simplex::Index>(left_.size() + at);
      const auto [size, first_kind, count] = groups_[at];
      if (count == 0 ||
          static_cast<double>(knapsack_.value(first_kind, size)) / kProfitUnit + simplex_.dual(row) < 1e-6)
        continue;
      Packing packing = knapsack_.packing(first_kind, size);
      terms.clear();
      double gain = simplex_.dual(row);
      for (Simplex::Index kind = 0; kind < left_.size(); ++kind) {
        if (packing[kind] > 0) terms.push_back({kind, -static_cast<double>(packing[kind])});
        gain -= packing[kind] * simplex_.dual(kind);
      }
      if (gain < 1e-7) continue;
      terms.push_back({row, 1});
      append(columns_, {simplex_.add_column(0, terms), at, std::move(packing)}, memory_);
      memory_.grow(block_bytes(terms.size() * sizeof(Simplex::Term)));
      simplex_memory_.cover(simplex_.bytes());
      grown = true;
    }
  }
}

std::optional<std::vector<Knapsack::Profit>> FittingProgram::refutation() {
  optimise();
  return simplex_.objective() > 1e-7 ? std::optional(profits_) : std::nullopt;
}

bool FittingProgram::take(const Column& column, Assignment& assignment) {
  Packing packing = column.packing;
  for (std::size_t kind = 0; kind < left_.size(); ++kind)
    packing[kind] = std::min(packing[kind], left_[kind]);
  if (groups_[column.group].count == 0 || item_count(packing) == 0) return false;
  --groups_[column.group].count;
  left_ = without(left_, packing);
  append(assignment[column.group], std::move(packing), memory_);
  return true;
}

Assignment FittingProgram::dive(std::mt19937_64* random) {
  Assignment assignment(groups_.size());
  for (bool took = true; took && item_count(left_) > 0;) {
    budget_.check();
    optimise();
    took = false;
    std::vector<std::pair<double, const Column*>> used;
    for (const Column& column : columns_) {
      const double value = simplex_.value(column.variable);
      // The last whole copy is left to the program, which may do better with it.
      for (double copies = value; copies > 2; --copies) took = take(column, assignment) || took;
      if (value > 1e-6)
        used.emplace_back(value * (random == nullptr ? 1 : 1 + static_cast<double>((*random)() % 256) / 128),
                          &column);
    }
    std::ranges::sort(used, std::greater());
    for (const auto& [value, column] : used) took = took || take(*column, assignment);
    for (Simplex::Index kind = 0; kind < left_.size(); ++kind) simplex_.set_bound(kind, -left_[kind]);
    for (std::size_t at = 0; at < groups_.size(); ++at) {
      simplex_.set_bound(static_cast<Simplex::Index>(left_.size() + at),
                         static_cast<double>(groups_[at].count));
    }
  }
  return assignment;
}

// Some bin takes the largest item left, and may as well be full; so only such packings are tried.
std::optional<Assignment> fit_exhaustively(const Instance& instance, const std::vector<PaidBins>& groups,
                                           std::int64_t& steps, Budget& budget) {
  struct Partial {
    Configuration left;  // the items, then each group's bins
    Cost spare;          // what may still be wasted
    std::size_t parent;
    std::size_t group;
    Packing packing;
  };
  struct OutOfSteps {};
  const std::size_t kinds = instance.kinds();
  Reservation memory(budget);
  CountedVector<Partial> all(1, {instance.counts(), -instance.volume(instance.counts()), 0, 0, {}}, budget);
  for (const PaidBins& group : groups) {
    all[0].left.push_back(static_cast<Count>(group.count));
    all[0].spare += group.count * group.size;
  }
  CountedSet<Configuration> seen(budget);
  try {
    for (CountedVector<std::size_t> open(1, 0, budget); !open.empty();) {
      std::size_t at = open.back();
      open.pop_back();
      Configuration items(all[at].left.begin(), all[at].left.begin() + static_cast<std::ptrdiff_t>(kinds));
      if (item_count(items) == 0) {
        Assignment assignment(groups.size());
        for (; at != 0; at = all[at].parent) assignment[all[at].group].push_back(all[at].packing);
        return assignment;
      }
      std::size_t largest = kinds - 1;
      while (items[largest] == 0) --largest;
      --items[largest];
      const std::size_t before = open.size();
      for (std::size_t group = 0; group < groups.size(); ++group) {
        const auto [size, first_kind, count] = groups[group];
        if (all[at].left[kinds + group] == 0 || first_kind > largest || size < instance.sizes()[largest])
          continue;
        Configuration allowed = items;
        std::fill_n(allowed.begin(), first_kind, 0);
        for_each_packing(instance, allowed, size - instance.sizes()[largest], Choices::kThrifty,
                         [&, group, bin = size](Packing packing) {
                           if (--steps < 0) throw OutOfSteps{};
                           if (steps % 256 == 0) budget.check();
                           ++packing[largest];
                           const Cost spare = all[at].spare - bin + instance.volume(packing);
                           if (spare < 0) return;
                           Configuration left = all[at].left;
                           for (std::size_t kind = 0; kind < kinds; ++kind) left[kind] -= packing[kind];
                           --left[kinds + group];
                           if (!seen.insert(left).second) return;
                           memory.grow(heap_bytes(left, left, packing));
                           open.push_back(all.size());
                           all.push_back({std::move(left), spare, at, group, std::move(packing)});
                         });
      }
      std::stable_sort(open.begin() + static_cast<std::ptrdiff_t>(before), open.end(),
                       [&](std::size_t a, std::size_t b) { return all[a].spare < all[b].spare; });
    }
  } catch (const OutOfSteps&) {
    // The caller sees it in `steps`.
  }
  return std::nullopt;
}

}  // namespace gridbound
