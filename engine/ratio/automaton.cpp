#include "engine/ratio/automaton.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <map>
#include <random>

#include "engine/policies/contract.hpp"
#include "engine/policies/player.hpp"
#include "engine/ratio/multiples.hpp"

namespace gridbound {
namespace {

// All configurations from `least` to `most`.
std::vector<Configuration> configurations_between(const Configuration& least, const Configuration& most) {
  std::vector<Configuration> all{least};
  for (std::size_t kind = 0; kind < least.size(); ++kind) {
    for (std::size_t at = 0; at < all.size() && all.size() <= Automaton::kMaxNodes; ++at) {
      if (all[at][kind] == most[kind]) continue;
      all.push_back(Configuration(all[at]));
      ++all.back()[kind];
    }
  }
  return all;
}

class AutomatonExplorer {
 public:
  AutomatonExplorer(const Instance& instance, bool any_proportion, Budget& budget)
      : instance_(instance), any_proportion_(any_proportion), budget_(budget), memory_(budget) {
    automaton_.caps = full_ = caps_of(instance);
    for (std::size_t kind = 0; kind < full_.size(); ++kind) {
      if (instance.counts()[kind] == 0 && !any_proportion) full_[kind] = 0;
    }
  }

  // An instance of about so many items that has at least the caps.
  Instance scaled(Count items) {
    Configuration counts = lowest_terms(instance_.counts());
    Wide scale = items / item_count(counts) + 1;
    for (std::size_t kind = 0; kind < counts.size(); ++kind) {
      if (counts[kind] > 0) scale = std::max<Wide>(scale, (full_[kind] + counts[kind] - 1) / counts[kind]);
    }
    if (item_count(counts) > kMaxItems / 2) scale = 1;
    for (std::size_t kind = 0; kind < counts.size(); ++kind) {
      counts[kind] = static_cast<Count>(std::min<Wide>(counts[kind] * scale, kMaxItems));
      if (any_proportion_ && full_[kind] > 0)
        counts[kind] = full_[kind] + static_cast<Count>(random_() % (items / counts.size() + 1));
    }
    return instance_.with_counts(counts);
  }

  void explore(const Policy& policy) {
    ranges_ = uniform_ranges(with_plenty(instance_), policy);
    memory_id(policy.start());
    for (const Configuration& left :
         configurations_between(any_proportion_ ? Configuration(full_.size()) : full_, full_)) {
      automaton_.starts.push_back(node_id(left, 0));
    }
    for (NodeId id = 0; id < automaton_.nodes.size(); ++id) {
      std::vector<Automaton::Answer> answers;
      for (const BinRange& bins : ranges_) {
        Automaton::Answer answer = ask(policy, automaton_.nodes[id].left, automaton_.nodes[id].memory, bins);
        if (!answers.empty() && answers.back().packing == answer.packing &&
            answers.back().memory == answer.memory) {
          answers.back().bins.hi = bins.hi;
        } else {
          answers.push_back(std::move(answer));
        }
      }
      for (Automaton::Answer& answer : answers) {
        const Configuration least = without(automaton_.nodes[id].left, answer.packing);
        Configuration most = least;
        for (std::size_t kind = 0; kind < most.size(); ++kind) {
          if (automaton_.nodes[id].left[kind] == automaton_.caps[kind]) most[kind] = automaton_.caps[kind];
        }
        for (const Configuration& left : configurations_between(least, most))
          answer.targets.push_back(node_id(left, answer.memory));
        memory_.grow(2 * sizeof answer + 8 * answer.targets.size());
      }
      automaton_.nodes[id].answers = std::move(answers);
    }
  }

  void test(const Policy& policy, const Instance& on) {
    if (policy.start() != automaton_.memories[0])
      throw NotFiniteError("its first memory depends on the counts");
    for (const Automaton::Node& node : automaton_.nodes) {
      for (int sample = 0; sample < 5; ++sample) {
        Configuration left = node.left;
        for (std::size_t kind = 0; kind < left.size(); ++kind) {
          const Count spare = left[kind] == automaton_.caps[kind] ? on.counts()[kind] - left[kind] : 0;
          if (spare > 0)
            left[kind] +=
                sample == 0 ? spare
                            : static_cast<Count>(random_() % (sample == 1 ? std::min(spare, 8) : spare) + 1);
        }
        for (const BinRange& bins : ranges_) {
          const Automaton::Answer& known = *std::ranges::lower_bound(
              node.answers, bins.lo, {}, [](const auto& answer) { return answer.bins.hi; });
          const Automaton::Answer answer = ask(policy, left, node.memory, bins);
          if (answer.packing == known.packing && answer.memory == known.memory) continue;
          throw NotFiniteError(fmt::format(
              "it looks at the counts: with {{{}}} of {{{}}} left, it treats a bin of size {} otherwise than "
              "with {{{}}} left",
              fmt::join(left, ", "), fmt::join(on.counts(), ", "), bins.lo, fmt::join(node.left, ", ")));
        }
      }
    }
  }

  Automaton take() { return std::move(automaton_); }

 private:
  Automaton::Answer ask(const Policy& policy, const Configuration& left, std::uint32_t memory,
                        BinRange bins) {
    budget_.check();
    if (!instance_.fits(left, bins.lo)) return {bins, Packing(left.size()), memory, {}};
    Memory next = automaton_.memories[memory];
    Packing packing = policy.pack(next, left, bins.lo);
    require_thrifty(instance_, left, bins.lo, packing);
    return {bins, std::move(packing), memory_id(next), {}};
  }

  std::uint32_t memory_id(const Memory& memory) {
    const auto [at, fresh] = memory_ids_.try_emplace(memory, memory_ids_.size());
    if (fresh) automaton_.memories.push_back(memory);
    if (memory_ids_.size() > Automaton::kMaxMemories) {
      throw NotFiniteError(
          fmt::format("its memory takes more than {} values, and seems to grow with the instance",
                      Automaton::kMaxMemories));
    }
    return at->second;
  }

  NodeId node_id(const Configuration& left, std::uint32_t memory) {
    if (item_count(left) == 0) memory = 0;
    const auto [at, fresh] = node_ids_.try_emplace({left, memory}, node_ids_.size());
    if (fresh) automaton_.nodes.push_back({left, memory, {}});
    if (node_ids_.size() <= Automaton::kMaxNodes) return at->second;
    const std::string what = fmt::format(
        "it has more than {} states, with each count capped at what fits a bin", Automaton::kMaxNodes);
    if (memory_ids_.size() > 20) throw NotFiniteError(what);
    throw InputError(what + "; use fewer sizes or a smaller M");
  }

  const Instance& instance_;
  bool any_proportion_;
  Budget& budget_;
  Reservation memory_;
  Configuration full_;
  std::vector<BinRange> ranges_;
  Automaton automaton_;
  std::map<Memory, std::uint32_t> memory_ids_;
  std::map<std::pair<Configuration, std::uint32_t>, NodeId> node_ids_;
  std::mt19937 random_{1};
};

}  // namespace

Configuration caps_of(const Instance& instance) {
  constexpr Size kMostInABin = 10'000;
  if (instance.max_bin() / instance.sizes().front() > kMostInABin)
    throw InputError(fmt::format("a bin holds more than {} items", kMostInABin));
  Configuration caps;
  for (const Size size : instance.sizes()) caps.push_back(static_cast<Count>(instance.max_bin() / size));
  return caps;
}

Instance with_plenty(const Instance& instance) {
  return instance.with_counts(caps_of(instance));
}

Automaton automaton_of(const Instance& instance,
                       const std::function<std::unique_ptr<Policy>(const Instance&)>& make,
                       bool any_proportion, bool tested, Budget& budget) {
  const Watch watch(budget);
  AutomatonExplorer explorer(instance, any_proportion, budget);
  const Instance first = explorer.scaled(1'000);
  explorer.explore(*held_to_contract(*make(first), first));
  for (const Count items : {0, 100, 20'000, 400'000}) {
    if (!tested) break;
    const Instance other = explorer.scaled(items);
    explorer.test(*make(other), other);
  }
  return explorer.take();
}

}  // namespace gridbound
