#pragma once

// The paper's definitions, by plain enumeration. The searches rely on the lemmas, so the audit cannot use
// them.

#include <functional>
#include <span>
#include <string>
#include <vector>

#include "engine/model/bins.hpp"
#include "engine/model/instance.hpp"

namespace gridbound::audit {

enum class Rule {
  kThrifty,
  kAny,         // Section 7: any items that fit, but at least one if any does
  kReasonable,  // Definition 4.3 as printed: any thrifty packing once at most two small items are left
  kStrict,      // its table wherever the items allow it, and else large items first
};

// Sizes and a bin sequence, which goes on with bins of size M.
class Setting {
 public:
  Setting(const Instance& instance, std::vector<Size> bins) : instance_(instance), bins_(std::move(bins)) {}
  Setting(const Instance& instance, const Bins& bins);

  const Instance& instance() const { return instance_; }
  const Configuration& items() const { return instance_.counts(); }
  Size bin(std::size_t at) const { return at < bins_.size() ? bins_[at] : instance_.max_bin(); }

  std::vector<Packing> options(const Configuration& left, Size bin, Rule rule) const;
  // Visits every way to pack `items` under the rule.
  void for_each_schedule(const Configuration& items, Rule rule,
                         const std::function<void(const Schedule&)>& visit) const;

  // OPT(σ, items) and R(σ, items), from the bin `from` on.
  Cost opt(const Configuration& items, std::size_t from = 0) const;
  Cost dearest(const Configuration& items, Rule rule) const;

  std::string text() const;

 private:
  template <class Better>
  Cost extreme_cost(const Configuration& items, std::size_t from, Rule rule, Better better) const;

  const Instance& instance_;
  std::vector<Size> bins_;
};

// "S=3, s=1, ℓ=1" on the paper's sizes, else the items and M.
std::string instance_text(const Instance& instance);

// Restricted instances with at most that many items, fewest first.
void for_each_restricted(Count most_items, std::span<const Size> sizes,
                         const std::function<void(const Instance&)>& visit);

// Every sequence of at most `length` bins from the smallest item's size up, shortest first.
void for_each_setting(const Instance& instance, int length, const std::function<void(const Setting&)>& visit);

}  // namespace gridbound::audit
