#include "engine/ratio/member.hpp"

#include <fmt/format.h>

#include "engine/model/packings.hpp"
#include "engine/offline/replay.hpp"
#include "engine/policies/player.hpp"
#include "engine/ratio/multiples.hpp"

namespace gridbound {
namespace {

constexpr Count kMostMemberItems = kMaxItems * 9 / 10;

std::int64_t whole_part(const Rational& amount) {
  return mpz_class(amount.get_num() / amount.get_den()).get_si();
}

// Bins, each with what the family has OPT put in it.
struct Script {
  Bins bins;
  std::vector<Machine::Index> loads;

  void give(Size bin, Machine::Index load = Lap<Rational>::kSkips) {
    bins.add(1, bin);
    loads.push_back(load);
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
    if (at < script_.loads.size() && script_.loads[at] != Lap<Rational>::kSkips) {
      for (std::size_t kind = 0; kind < left.size(); ++kind)
        packing[kind] = std::min(left[kind], machine_.loads[script_.loads[at]][kind]);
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

// A route by the nodes of an automaton's laps, with each lap repeated at its node.
class AutomatonWalk {
 public:
  AutomatonWalk(const Machine& machine, const Family& family, Budget& budget)
      : machine_(machine), family_(family), budget_(budget) {}

  std::pair<Configuration, Script> at(std::int64_t scale) {
    constexpr std::int64_t kScalesTried = 60;
    const IntegerSpan span(lap_items_, machine_.kinds());
    for (std::int64_t tried = scale; tried < scale + (machine_.any_proportion ? 1 : kScalesTried); ++tried) {
      const Configuration counts = times(family_.counts, tried);
      if (!set_out(span, counts, tried)) continue;
      const Configuration missing = without(counts, packed());
      const IntegerSpan::Vector more = span.multiples({missing.begin(), missing.end()});
      // At a small scale there may be too few laps to take away.
      for (std::size_t lap = 0; lap < repeats_.size(); ++lap)
        repeats_[lap] = std::clamp<mpz_class>(more[lap] + repeats_[lap], 0, kMaxItems).get_si();
      return {machine_.any_proportion ? packed() : counts, script()};
    }
    std::vector<Configuration> units(machine_.kinds(), Configuration(machine_.kinds()));
    for (std::size_t kind = 0; kind < units.size(); ++kind) units[kind][kind] = 1;
    if (!set_out({units, units.size()}, family_.counts, scale))
      throw std::logic_error("no route passes a family's laps");
    return {machine_.any_proportion ? packed() : times(family_.counts, scale), script()};
  }

 private:
  bool set_out(const IntegerSpan& span, const Configuration& counts, std::int64_t scale) {
    std::optional<Route> route =
        find_route(*machine_.automaton, lap_nodes(machine_, family_), span, counts, budget_);
    if (!route) return false;
    route_ = std::move(*route);
    repeats_.clear();
    for (const auto& [lap, amount] : family_.laps) repeats_.push_back(whole_part(amount * scale));
    return true;
  }

  Configuration packed() const {
    Configuration items(machine_.kinds());
    for (std::size_t part = 0; part < route_.size(); ++part) {
      for (std::size_t kind = 0; kind < items.size(); ++kind) {
        for (const Automaton::Answer* answer : route_[part]) items[kind] += answer->packing[kind];
        if (part < repeats_.size())
          items[kind] += static_cast<Count>(repeats_[part] * lap_items_[part][kind]);
      }
    }
    return items;
  }

  Script script() const {
    Script script;
    for (std::size_t part = 0; part < route_.size(); ++part) {
      for (const Automaton::Answer* answer : route_[part]) script.give(answer->bins.lo);
      for (std::int64_t done = 0; part < repeats_.size() && done < repeats_[part]; ++done) {
        for (const auto& bin : family_.laps[part].first.bins) script.give(bin.size, bin.load);
      }
    }
    return script;
  }

  const Machine& machine_;
  const Family& family_;
  Budget& budget_;
  std::vector<Configuration> lap_items_ = lap_items(machine_, family_);
  Route route_;
  std::vector<std::int64_t> repeats_;  // by lap
};

// Gives a strategy's laps to the policy itself, and holds back each bin that would bring an event on too
// early.
class StrategyWalk {
 public:
  StrategyWalk(const Machine& machine, const Instance& instance, const Policy& policy, Budget& budget)
      : machine_(machine),
        instance_(instance),
        budget_(budget),
        phased_(dynamic_cast<const PhasedPolicy*>(&policy)),
        player_(instance, policy) {}

  // False if some event did not come when the chain has it.
  bool follow(const Family& family, std::int64_t scale, std::int64_t margin) {
    for (const Stretch& stretch : stretches_of(machine_, family.chain)) {
      const auto laps_here = [&](const Family::Amounts& all) {
        Family::Amounts here = all;
        std::erase_if(here,
                      [&](const auto& entry) { return !stretch.holds(machine_.step(entry.first.step)); });
        return here;
      };
      const Family::Amounts spare = laps_here(family.margin);
      const Family::Amounts main = laps_here(family.laps);
      const auto is_here = [&] {
        return phase_after(player_, counted_) == stretch.phase && sizes_in(player_.left()) == stretch.left;
      };
      if (!is_here() && !main.empty()) return false;
      for (const auto& [lap, amount] : spare) repeat(lap, whole_part(amount * margin), true);
      for (const auto& [lap, amount] : main) repeat(lap, whole_part(amount * (scale - margin)), true);
      for (const auto& [lap, amount] : spare) {
        const auto raises = [&](const auto& bin) {
          return Machine::gain(machine_.moves[bin.move], stretch.counter.value()) > 0;
        };
        while (is_here() && std::ranges::any_of(lap.bins, raises) && repeat(lap, 1, false)) {
        }
      }
    }
    return true;
  }

  const Script& script() const { return script_; }

 private:
  std::size_t phase_after(const Player& player, std::int64_t counted) const {
    for (std::size_t phase = machine_.phases.size() - 1; phase > 0; --phase) {
      for (const PhasedStrategy::Threshold& threshold : machine_.strategy->phases[phase].from) {
        const std::size_t at = threshold.counter;
        if ((at == instance_.kinds() ? counted : instance_.counts()[at] - player.left()[at]) >=
            machine_.strategy->count_for(threshold, instance_))
          return phase;
      }
    }
    return 0;
  }

  // Of a mix, the bin that is meant for the option whose turn it is. Two options may pack alike, so only a
  // policy that is not the strategy itself, such as two-phase, is judged by its packing.
  const Lap<Rational>::Bin& bin_due(const Lap<Rational>& lap) const {
    if (phased_ != nullptr)
      return lap.bins[std::min(lap.bins.size() - 1,
                               phased_->option_due(player_.memory(), player_.left(), lap.bins.front().size))];
    const auto meant = std::ranges::find_if(lap.bins, [&](const auto& bin) {
      return Player(player_).offer(bin.size) == machine_.moves[bin.move].packing;
    });
    return meant == lap.bins.end() ? lap.bins.front() : *meant;
  }

  bool repeat(const Lap<Rational>& lap, std::int64_t times, bool holds_back) {
    for (; times > 0; --times) {
      budget_.check();
      const auto& bin = bin_due(lap);
      Player next = player_;
      if (item_count(next.offer(bin.size)) == 0 && !holds_back) return false;
      const std::int64_t counted = counted_ + (machine_.moves[bin.move].counted ? 1 : 0);
      if (holds_back && (phase_after(next, counted) != phase_after(player_, counted_) ||
                         sizes_in(next.left()) != sizes_in(player_.left())))
        return false;
      player_ = next;
      counted_ = counted;
      script_.give(bin.size, bin.load);
    }
    return true;
  }

  const Machine& machine_;
  const Instance& instance_;
  Budget& budget_;
  const PhasedPolicy* phased_;
  Player player_;
  std::int64_t counted_ = 0;
  Script script_;
};

}  // namespace

FamilyMember member_of(const Machine& machine, const Family& family, std::int64_t scale,
                       const std::function<std::unique_ptr<Policy>(const Instance&)>& make, Budget& budget) {
  const auto played = [&](const Instance& instance, const Policy& policy, const Script& script) {
    Replay both = replay_of(instance, script.bins, schedule_of(instance, policy, script.bins, budget),
                            schedule_of(instance, ScriptedOpt(machine, script), script.bins, budget));
    return FamilyMember{instance, std::move(both.bins), std::move(both.alg), std::move(both.opt)};
  };
  if (machine.automaton) {
    const auto [counts, script] = AutomatonWalk(machine, family, budget).at(scale);
    const Instance instance = machine.instance.with_counts(counts);
    return played(instance, *make(instance), script);
  }
  const Configuration counts = times(family.counts, scale);
  for (std::int64_t margin = 0;; margin = 2 * margin + 1) {
    Configuration mixed = counts;
    for (std::size_t kind = 0; machine.any_proportion && kind < counts.size(); ++kind) {
      Rational count = Rational(family.counts[kind]) * (scale - margin);
      for (const auto& [lap, amount] : family.margin) {
        for (const auto& bin : lap.bins)
          count += amount * margin * machine.tuning.shares[bin.share] * machine.moves[bin.move].packing[kind];
      }
      mixed[kind] = static_cast<Count>(whole_part(count + Rational(1, 2)));
    }
    const Instance instance = machine.instance.with_counts(mixed);
    const std::unique_ptr<Policy> policy = make(instance);
    StrategyWalk walk(machine, instance, *policy, budget);
    if (walk.follow(family, scale, margin) || 2 * margin + 1 > scale / 2)
      return played(instance, *policy, walk.script());
  }
}

}  // namespace gridbound
