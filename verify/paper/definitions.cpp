#include "verify/paper/definitions.hpp"

#include <fmt/format.h>

#include <map>
#include <optional>

#include "engine/model/lattice.hpp"
#include "engine/model/packings.hpp"

namespace gridbound::audit {
namespace {

// The table of Definition 4.3.
std::vector<Packing> table_row(Size S, Size bin) {
  const Size L = 2 * S - 1;
  if (bin < L) return {{bin < S ? 0 : 1, 0}};
  if (bin == L) return {{0, 1}};
  if (bin < L + S) return {{2, 0}, {0, 1}};
  if (bin == L + S) return {{1, 1}};
  return {{3, 0}, {1, 1}};
}

}  // namespace

Setting::Setting(const Instance& instance, const Bins& bins) : instance_(instance) {
  for (const Run& run : bins.runs()) bins_.insert(bins_.end(), run.count, run.size);
}

std::vector<Packing> Setting::options(const Configuration& left, Size bin, Rule rule) const {
  std::vector<Packing> found;
  if (rule == Rule::kAny && instance_.fits(left, bin)) {
    const Lattice lattice(instance_);
    for (ConfigId id = 1; id <= lattice.id(left); ++id) {
      const Packing packing = lattice.items(id);
      if (std::ranges::equal(packing, left, std::less_equal()) && instance_.volume(packing) <= bin)
        found.push_back(packing);
    }
    return found;
  }
  if (rule == Rule::kStrict || (rule == Rule::kReasonable && left[0] > 2 && left[1] > 0)) {
    found = table_row(instance_.sizes()[0], bin);
    std::erase_if(found, [&](const Packing& packing) { return !is_thrifty(instance_, left, bin, packing); });
    if (found.empty()) found.push_back(largest_first(instance_, left, bin));
    return found;
  }
  return packings(instance_, left, bin);
}

void Setting::for_each_schedule(const Configuration& items, Rule rule,
                                const std::function<void(const Schedule&)>& visit) const {
  Schedule schedule;
  const std::function<void(const Configuration&)> extend = [&](const Configuration& left) {
    if (item_count(left) == 0) return visit(schedule);
    const Size size = bin(schedule.packings.size());
    for (const Packing& packing : options(left, size, rule)) {
      const Cost paid = item_count(packing) > 0 ? size : 0;
      schedule.packings.push_back(packing);
      schedule.cost += paid;
      extend(without(left, packing));
      schedule.cost -= paid;
      schedule.packings.pop_back();
    }
  };
  extend(items);
}

template <class Better>
Cost Setting::extreme_cost(const Configuration& items, std::size_t from, Rule rule, Better better) const {
  std::map<Configuration, Cost> costs{{items, 0}};
  for (std::size_t at = from; item_count(costs.rbegin()->first) > 0; ++at) {
    std::map<Configuration, Cost> next;
    for (const auto& [left, cost] : costs) {
      for (const Packing& packing : options(left, bin(at), rule)) {
        const Cost paid = cost + (item_count(packing) > 0 ? bin(at) : 0);
        Cost& kept = next.try_emplace(without(left, packing), paid).first->second;
        if (better(paid, kept)) kept = paid;
      }
    }
    costs = std::move(next);
  }
  return costs.begin()->second;
}

Cost Setting::opt(const Configuration& items, std::size_t from) const {
  return extreme_cost(items, from, Rule::kThrifty, std::less());
}

Cost Setting::dearest(const Configuration& items, Rule rule) const {
  return extreme_cost(items, 0, rule, std::greater());
}

std::string Setting::text() const {
  return instance_text(instance_) +
         (bins_.empty() ? ", all bins M" : fmt::format(", bins {} then M", fmt::join(bins_, ",")));
}

std::string instance_text(const Instance& instance) {
  if (instance.is_restricted()) {
    return fmt::format("S={}, s={}, ℓ={}", instance.sizes()[0], instance.counts()[0], instance.counts()[1]);
  }
  std::vector<std::string> items;
  for (std::size_t kind = 0; kind < instance.kinds(); ++kind) {
    items.push_back(fmt::format("{}x{}", instance.counts()[kind], instance.sizes()[kind]));
  }
  return fmt::format("items {}, M={}", fmt::join(items, ","), instance.max_bin());
}

void for_each_restricted(Count most_items, std::span<const Size> sizes,
                         const std::function<void(const Instance&)>& visit) {
  for (Count items = 1; items <= most_items; ++items) {
    for (const Size size : sizes) {
      for (Count large = 0; large <= items; ++large) visit(Instance::restricted(items - large, large, size));
    }
  }
}

void for_each_setting(const Instance& instance, int length,
                      const std::function<void(const Setting&)>& visit) {
  const Size smallest = instance.sizes().front();
  for (std::vector<Size> bins; std::ssize(bins) <= length;) {
    // A last bin of size M repeats a shorter sequence.
    if (bins.empty() || bins.back() != instance.max_bin()) visit(Setting(instance, bins));
    std::size_t at = bins.size();
    for (; at > 0 && bins[at - 1] == instance.max_bin(); --at) bins[at - 1] = smallest;
    if (at == 0) {
      bins.push_back(smallest);
    } else {
      ++bins[at - 1];
    }
  }
}

}  // namespace gridbound::audit
