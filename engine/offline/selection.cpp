#include "engine/offline/selection.hpp"

#include <algorithm>
#include <deque>
#include <map>
#include <queue>

#include "engine/model/packings.hpp"
#include "engine/offline/fitting.hpp"

namespace gridbound {
namespace {

// A selection says which bins are paid for. Skipping a bin obliges OPT to have packed all items that fit it,
// so OPT is the cheapest selection whose bins hold the items in time; by Lemma 7.1 the packing need not be
// thrifty. Selections come cheapest first. Profits that refute one, checked in integers, bound all the others
// too.
class SelectionSearch {
 public:
  SelectionSearch(const Instance& instance, const Bins& bins, Budget& budget, OptBounds& proven)
      : instance_(instance),
        budget_(budget),
        proven_(proven),
        knapsack_(instance, Knapsack::Rounding::kDown, budget),
        nodes_(budget),
        queue_({}, CountedVector<Entry>(budget)) {
    Bins all = bins;
    all.add(item_count(instance.counts()), instance.max_bin());
    runs_ = all.runs();
  }

  void run() {
    complete({}, {});
    std::vector<Knapsack::Profit> by_size;
    for (const Size size : instance_.sizes()) by_size.push_back(size / (instance_.sizes().back() >> 30U | 1));
    add_profits(by_size);
    open({0, next_kind(0), 0, 0, 0}, 0);
    // After a selection that stays undecided, the next few are put off, so that a packing is found early.
    Cost put_off_below = 0;
    for (Cost stride = proven_.lower / 4096 + 1;
         !queue_.empty() && queue_.top().first < proven_.best->cost;) {
      budget_.check();
      const auto [bound, node] = queue_.top();
      if (undecided_.empty()) proven_.lower = std::max(proven_.lower, bound);
      queue_.pop();
      if (const Cost now = bound_of(node); now > bound) {
        if (now < proven_.best->cost) queue_.emplace(now, node);
      } else if (nodes_[node].first_kind < instance_.kinds()) {
        expand(node, bound);
      } else if (bound < put_off_below) {
        undecided_.push_back(node);
      } else if (!decide(node, nullptr)) {
        undecided_.push_back(node);
        put_off_below = bound + (stride *= 2);
      }
    }
    settle_undecided();
    proven_.lower = proven_.best->cost;
  }

 private:
  static constexpr Cost kNever = std::numeric_limits<Cost>::max();

  // The runs before `run` are decided, the last of them with `paid` bins.
  struct Node {
    std::size_t run;
    std::size_t first_kind;  // the smaller sizes must be packed by now
    Cost cost;
    std::size_t parent;
    std::int64_t paid;
  };
  // What the items are worth at some profits, and the most that a bin can hold.
  struct Valuation {
    Wide items = 0;
    CountedVector<Knapsack::Profit> holds;  // by run and first kind
    // Likewise: of this run and the later ones, the one with the most value per cost.
    CountedVector<std::uint32_t> best_run;
  };

  std::size_t cell(std::size_t run, std::size_t first_kind) const {
    return run * (instance_.kinds() + 1) + first_kind;
  }

  std::size_t next_kind(Size above) const {
    std::size_t kind = std::ranges::upper_bound(instance_.sizes(), above) - instance_.sizes().begin();
    while (kind < instance_.kinds() && instance_.counts()[kind] == 0) ++kind;
    return kind;
  }

  void add_profits(const std::vector<Knapsack::Profit>& profits) {
    knapsack_.fill(profits, instance_.counts());
    const std::size_t cells = cell(runs_.size(), 0);
    Valuation& valued = valuations_.emplace_back(Valuation{0, CountedVector<Knapsack::Profit>(cells, budget_),
                                                           CountedVector<std::uint32_t>(cells, budget_)});
    for (std::size_t kind = 0; kind < profits.size(); ++kind)
      valued.items += Wide{profits[kind]} * instance_.counts()[kind];
    for (std::size_t run = runs_.size(); run-- > 0;) {
      if (run % 1024 == 0) budget_.check();
      for (std::size_t kind = 0; kind < instance_.kinds(); ++kind) {
        const Wide holds = valued.holds[cell(run, kind)] = knapsack_.value(kind, runs_[run].size);
        const std::size_t later = run + 1 < runs_.size() ? valued.best_run[cell(run + 1, kind)] : run;
        const bool better =
            holds * runs_[later].size >= Wide{valued.holds[cell(later, kind)]} * runs_[run].size;
        valued.best_run[cell(run, kind)] = static_cast<std::uint32_t>(better ? run : later);
      }
    }
  }

  // By valuation: the items' worth, less what the node's paid bins can hold.
  std::vector<Wide> shortfalls(std::size_t node) const {
    std::vector<Wide> missing;
    for (const Valuation& valued : valuations_) missing.push_back(valued.items);
    for (; node != 0; node = nodes_[node].parent) {
      const std::size_t at = cell(nodes_[node].run - 1, nodes_[nodes_[node].parent].first_kind);
      for (std::size_t which = 0; which < missing.size(); ++which) {
        missing[which] -= Wide{nodes_[node].paid} * valuations_[which].holds[at];
      }
    }
    return missing;
  }

  Cost bound_of(std::size_t node) const { return bound_of(nodes_[node], shortfalls(node)); }

  Cost bound_of(const Node& node, const std::vector<Wide>& missing) const {
    Wide more = 0;
    for (std::size_t which = 0; which < missing.size(); ++which) {
      if (missing[which] <= 0) continue;
      if (node.first_kind == instance_.kinds()) return kNever;
      const std::size_t run = valuations_[which].best_run[cell(node.run, node.first_kind)];
      const Wide holds = valuations_[which].holds[cell(run, node.first_kind)];
      if (holds == 0) return kNever;
      more = std::max(more, (missing[which] * runs_[run].size + holds - 1) / holds);
    }
    return static_cast<Cost>(std::min<Wide>(node.cost + more, kNever));
  }

  void open(const Node& node, Cost bound) {
    queue_.emplace(bound, nodes_.size());
    nodes_.push_back(node);
  }

  // A child pays for the whole run, or for its first bins and skips the next.
  void expand(std::size_t parent, Cost bound) {
    Node from = nodes_[parent];
    while (runs_[from.run].size < instance_.sizes()[from.first_kind]) ++from.run;
    const auto [count, size] = runs_[from.run];
    std::vector<Wide> missing = shortfalls(parent);
    for (std::int64_t paid = 0; paid <= count && from.cost + paid * size < proven_.best->cost; ++paid) {
      const bool ends = paid < count || from.run + 1 == runs_.size();
      const Node child{from.run + 1, ends ? next_kind(size) : from.first_kind, from.cost + paid * size,
                       parent, paid};
      const Cost least = bound_of(child, missing);
      if (least < proven_.best->cost)
        open(child, child.first_kind < instance_.kinds() ? std::max(bound, least) : least);
      for (std::size_t which = 0; which < missing.size(); ++which) {
        missing[which] -= valuations_[which].holds[cell(from.run, from.first_kind)];
      }
    }
  }

  // Its paid bins, and for each run the group that they are in.
  std::pair<std::vector<PaidBins>, std::map<std::size_t, std::size_t>> groups_of(std::size_t node) const {
    std::vector<PaidBins> groups;
    std::map<std::size_t, std::size_t> by_run;
    std::map<std::pair<Size, std::size_t>, std::size_t> known;
    for (; node != 0; node = nodes_[node].parent) {
      if (nodes_[node].paid == 0) continue;
      const PaidBins paid{runs_[nodes_[node].run - 1].size, nodes_[nodes_[node].parent].first_kind, 0};
      const auto [at, fresh] = known.try_emplace({paid.size, paid.first_kind}, groups.size());
      if (fresh) groups.push_back(paid);
      groups[by_run[nodes_[node].run - 1] = at->second].count += nodes_[node].paid;
    }
    return {groups, by_run};
  }

  // Whether the selection is refuted, or a packing at most as dear is known.
  bool decide(std::size_t node, std::mt19937_64* random) {
    if (nodes_[node].cost >= proven_.best->cost || bound_of(node) == kNever) return true;
    const auto [groups, by_run] = groups_of(node);
    FittingProgram program(instance_, groups, budget_);
    if (const auto profits = program.refutation()) {
      add_profits(*profits);
      if (bound_of(node) == kNever) return true;
      valuations_.pop_back();
    }
    complete(program.dive(random), by_run);
    return nodes_[node].cost >= proven_.best->cost;
  }

  // Takes turns at the cheapest, to raise the lower end, and at one of the others, to find a better packing.
  void settle_undecided() {
    std::mt19937_64 random(1);
    std::ranges::sort(undecided_, {}, [&](std::size_t node) { return nodes_[node].cost; });
    for (std::int64_t effort = 20'000; true; effort += effort / 8) {
      while (!undecided_.empty() && nodes_[undecided_.back()].cost >= proven_.best->cost)
        undecided_.pop_back();
      if (undecided_.empty()) return;
      proven_.lower = std::max(proven_.lower, nodes_[undecided_.front()].cost);
      const auto other = undecided_.begin() + static_cast<std::ptrdiff_t>(random() % undecided_.size());
      if (decide(*other, &random)) {
        undecided_.erase(other);
        effort = 20'000;
        continue;
      }
      const auto [groups, by_run] = groups_of(undecided_.front());
      std::int64_t steps = effort = std::min<std::int64_t>(effort, std::int64_t{1} << 60U);
      if (const auto assignment = fit_exhaustively(instance_, groups, steps, budget_))
        complete(*assignment, by_run);
      if (steps >= 0) undecided_.pop_front();
    }
  }

  // Plays the bins by the rules. Each takes what the assignment has for it, and then whatever fits, so that
  // leftover items get packed too. The rest of the plan only loses items by that.
  void complete(Assignment assignment, const std::map<std::size_t, std::size_t>& by_run) {
    Schedule schedule;
    Reservation memory(budget_);
    Configuration left = instance_.counts();
    Configuration unplanned = left;
    for (const auto& group : assignment) {
      for (const Packing& packing : group) unplanned = without(unplanned, packing);
    }
    for (std::size_t run = 0; item_count(left) > 0; ++run) {
      const auto group = by_run.find(run);
      const Size bin = runs_[run].size;
      for (std::int64_t at = 0; at < runs_[run].count && item_count(left) > 0; ++at) {
        if (at % 256 == 0) budget_.check();
        Packing packing(left.size());
        if (group != by_run.end() && !assignment[group->second].empty()) {
          packing = assignment[group->second].back();
          assignment[group->second].pop_back();
        }
        for (std::size_t kind = 0; kind < left.size(); ++kind) {
          packing[kind] = std::min(packing[kind], left[kind]);
          unplanned[kind] = std::min(unplanned[kind], left[kind] - packing[kind]);
        }
        const Packing spare = largest_first(instance_, unplanned, bin - instance_.volume(packing));
        unplanned = without(unplanned, spare);
        for (std::size_t kind = 0; kind < left.size(); ++kind) packing[kind] += spare[kind];
        packing = topped_up(instance_, left, bin, std::move(packing));
        left = without(left, packing);
        schedule.cost += item_count(packing) > 0 ? bin : 0;
        append(schedule.packings, std::move(packing), memory);
      }
    }
    if (!proven_.best || schedule.cost < proven_.best->cost) proven_.best = std::move(schedule);
  }

  const Instance& instance_;
  Budget& budget_;
  OptBounds& proven_;
  Knapsack knapsack_;
  std::vector<Run> runs_;  // with enough bins of size M at the end
  std::vector<Valuation> valuations_;
  CountedDeque<Node> nodes_;
  using Entry = std::pair<Cost, std::size_t>;
  std::priority_queue<Entry, CountedVector<Entry>, std::greater<>> queue_;
  std::deque<std::size_t> undecided_;
};

}  // namespace

void search_selections(const Instance& instance, const Bins& bins, Budget& budget, OptBounds& proven) {
  SelectionSearch(instance, bins, budget, proven).run();
}

}  // namespace gridbound
