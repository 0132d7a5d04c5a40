#include "engine/ratio/member.hpp"

#include <fmt/format.h>

#include "engine/model/packings.hpp"
#include "engine/offline/replay.hpp"
#include "engine/policies/player.hpp"

namespace gridbound {
namespace {

constexpr Count kMostMemberItems = kMaxItems * 9 / 10;

// Bins, each with what the family has OPT put in it.
struct Script {
  Bins bins;
  std::vector<Machine::Index> loads;

  void give(const Word& word, std::int64_t times) {
    for (; times > 0; --times) {
      for (const Word::Part& part : word.parts) give(*part.word, part.times);
      if (!word.bin) continue;
      bins.add(1, word.bin->size);
      loads.push_back(word.bin->load);
    }
  }
};

// OPT's side of a script. It is thrifty, so a load is cut to the items left, and topped up.
class ScriptedOpt final : public Policy {
 public:
  ScriptedOpt(const Machine& machine, const Script& script) : machine_(machine), script_(script) {}

  Memory start() const override { return {0}; }
  void on_skipped_bin(Memory& given, Size /*bin*/) const override { ++given[0]; }
  Packing pack(Memory& given, const Configuration& left, Size bin) const override {
    const auto at = static_cast<std::size_t>(given[0]++);
    Packing packing(left.size());
    if (at < script_.loads.size() && script_.loads[at] != Cycle<Rational>::kSkips) {
      for (std::size_t kind = 0; kind < left.size(); ++kind)
        packing[kind] = std::min(left[kind], machine_.loads.packings[script_.loads[at]][kind]);
    }
    return topped_up(machine_.instance, left, bin, std::move(packing));
  }

 private:
  const Machine& machine_;
  const Script& script_;
};

Configuration times(Configuration counts, std::int64_t scale) {
  if (Wide{item_count(counts)} * scale > kMostMemberItems)
    throw InputError(fmt::format("that makes more than {} items", kMostMemberItems));
  for (Count& count : counts) count *= static_cast<Count>(scale);
  return counts;
}

// In any proportion, the instance has the few more items that the family's own run needs.
Configuration member_counts(const Machine& machine, const Family& family, std::int64_t scale) {
  Configuration counts = times(family.counts, scale);
  for (std::size_t kind = 0; machine.any_proportion && kind < counts.size(); ++kind)
    counts[kind] += static_cast<Count>(family.run_counts[kind].offset.get_si());
  return counts;
}

std::pair<Configuration, Route> route_near(const Machine& machine, const Family& family, std::int64_t scale,
                                           Budget& budget) {
  constexpr std::int64_t kScalesTried = 24;
  constexpr int kAttemptsAtOneScale = 8;
  Router router(machine, family.legs, budget);
  const auto exact = [](const Configuration& counts) {
    return std::vector<mpz_class>(counts.begin(), counts.end());
  };
  for (std::int64_t tried = scale; tried < scale + kScalesTried; ++tried) {
    const Configuration counts = member_counts(machine, family, tried);
    for (int attempt = 0; attempt < kAttemptsAtOneScale; attempt += attempt == 0 ? 4 : 1) {
      if (auto route = router.find(exact(counts), tried, attempt, false)) return {counts, std::move(*route)};
    }
  }
  const Configuration counts = member_counts(machine, family, scale);
  return {counts, router.find(exact(counts), scale, 0, true).value()};
}

}  // namespace

FamilyMember member_of(const Machine& machine, const Family& family, std::int64_t scale,
                       const std::function<std::unique_ptr<Policy>(const Instance&)>& make, Budget& budget) {
  const auto [counts, route] = route_near(machine, family, scale, budget);
  const Instance instance = machine.instance.with_counts(counts);
  Script script;
  for (const auto& [repeats, word] : route) script.give(*word, repeats.get_si());
  Replay both = replay_of(instance, script.bins, schedule_of(instance, *make(instance), script.bins, budget),
                          schedule_of(instance, ScriptedOpt(machine, script), script.bins, budget));
  return {instance, std::move(both.bins), std::move(both.alg), std::move(both.opt)};
}

Cost cost_on(const Bins& bins, const Schedule& schedule) {
  assert(std::ssize(schedule.packings) <= bins.length());
  BinStream stream(bins, 0);
  Cost cost = 0;
  for (const Packing& packing : schedule.packings) {
    const Size bin = stream.next();
    if (item_count(packing) > 0) cost += bin;
  }
  return cost;
}

}  // namespace gridbound
