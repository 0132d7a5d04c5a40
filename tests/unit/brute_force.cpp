#include "tests/unit/brute_force.hpp"

#include <algorithm>
#include <map>
#include <optional>
#include <tuple>

namespace gridbound::brute {
namespace {

// The least cost at which OPT can have each configuration left.
using Costs = std::map<Configuration, Cost>;

Costs after_bin(const Instance& instance, const Costs& costs, Size bin) {
  Costs next;
  for (const auto& [left, cost] : costs) {
    for (const Packing& packing : thrifty_packings(instance, left, bin)) {
      const Cost paid = cost + (item_count(packing) > 0 ? bin : 0);
      Cost& least = next.try_emplace(without(left, packing), paid).first->second;
      least = std::min(least, paid);
    }
  }
  return next;
}

Cost finish(const Instance& instance, Costs costs) {
  while (item_count(costs.rbegin()->first) > 0) costs = after_bin(instance, costs, instance.max_bin());
  return costs.begin()->second;
}

// Every pair (ALG, OPT) of costs that can still be paid, kept as the least OPT for each ALG.
class Outcomes {
 public:
  Outcomes(const Instance& instance, const Policy& policy) : instance_(instance), policy_(policy) {}

  const std::map<Cost, Cost>& from(const Configuration& alg, const Memory& memory, const Configuration& opt) {
    const auto [at, fresh] = memo_.try_emplace({alg, memory, opt});
    std::map<Cost, Cost>& outcomes = at->second;
    if (!fresh) return outcomes;
    if (item_count(alg) + item_count(opt) == 0) outcomes[0] = 0;
    for (Size bin = instance_.min_bin(); bin <= instance_.max_bin(); ++bin) {
      Memory next = memory;
      const bool used = item_count(thrifty_packings(instance_, alg, bin).front()) > 0;
      const Configuration left = used ? without(alg, policy_.pack(next, alg, bin)) : alg;
      for (const Packing& packing : thrifty_packings(instance_, opt, bin)) {
        const Cost opt_pays = item_count(packing) > 0 ? bin : 0;
        if (!used && opt_pays == 0) continue;
        for (const auto& [alg_cost, opt_cost] : from(left, next, without(opt, packing))) {
          Cost& least = outcomes.try_emplace(alg_cost + (used ? bin : 0), opt_cost + opt_pays).first->second;
          least = std::min(least, opt_cost + opt_pays);
        }
      }
    }
    return outcomes;
  }

 private:
  const Instance& instance_;
  const Policy& policy_;
  std::map<std::tuple<Configuration, Memory, Configuration>, std::map<Cost, Cost>> memo_;
};

class Minimax {
 public:
  explicit Minimax(const Instance& instance) : instance_(instance) {}

  Ratio value(const Configuration& alg, Cost paid, const Costs& opt) {
    if (item_count(alg) == 0 && item_count(opt.rbegin()->first) == 0) {
      return instance_.ratio(paid, opt.begin()->second);
    }
    if (const auto known = memo_.find({alg, paid, opt}); known != memo_.end()) return known->second;
    Ratio best;
    for (Size bin = instance_.min_bin(); bin <= instance_.max_bin(); ++bin) {
      const Costs next = after_bin(instance_, opt, bin);
      std::optional<Ratio> least;
      for (const Packing& packing : thrifty_packings(instance_, alg, bin)) {
        const bool used = item_count(packing) > 0;
        if (!used && next == opt) continue;
        const Ratio reached = value(without(alg, packing), paid + (used ? bin : 0), next);
        least = std::min(least.value_or(reached), reached);
      }
      best = std::max(best, least.value_or(best));
    }
    return memo_[{alg, paid, opt}] = best;
  }

 private:
  const Instance& instance_;
  std::map<std::tuple<Configuration, Cost, Costs>, Ratio> memo_;
};

}  // namespace

std::vector<Packing> thrifty_packings(const Instance& instance, const Configuration& left, Size bin) {
  std::vector<Packing> found;
  for (Packing packing(left.size());;) {
    const Size space = bin - instance.volume(packing);
    bool thrifty = space >= 0;
    for (std::size_t kind = 0; kind < left.size(); ++kind) {
      if (packing[kind] < left[kind] && instance.sizes()[kind] <= space) thrifty = false;
    }
    if (thrifty) found.push_back(packing);
    std::size_t kind = 0;
    for (; kind < left.size() && packing[kind] == left[kind]; ++kind) packing[kind] = 0;
    if (kind == left.size()) return found;
    ++packing[kind];
  }
}

Cost optimum(const Instance& instance, const Bins& bins) {
  Costs costs{{instance.counts(), 0}};
  for (const Run& run : bins.runs()) {
    for (std::int64_t copy = 0; copy < run.count; ++copy) costs = after_bin(instance, costs, run.size);
  }
  return finish(instance, costs);
}

Ratio worst_ratio(const Instance& instance, const Policy& policy) {
  Outcomes outcomes(instance, policy);
  Ratio worst;
  for (const auto& [alg, opt] : outcomes.from(instance.counts(), policy.start(), instance.counts())) {
    worst = std::max(worst, instance.ratio(alg, opt));
  }
  return worst;
}

Ratio game_value(const Instance& instance) {
  return Minimax(instance).value(instance.counts(), 0, {{instance.counts(), 0}});
}

}  // namespace gridbound::brute
