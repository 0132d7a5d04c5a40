#include "engine/ratio/member.hpp"

#include <fmt/format.h>

#include <deque>
#include <map>

#include "engine/policies/player.hpp"

namespace gridbound {
namespace {

std::int64_t whole_part(const Rational& amount) {
  return mpz_class(amount.get_num() / amount.get_den()).get_si();
}

// Each walk of an automaton from a start to the end is the run on exactly one instance: the items that it
// packs.
class AutomatonWalk {
 public:
  AutomatonWalk(const Machine& machine, const Family& family, std::int64_t scale)
      : automaton_(*machine.automaton), packed_(machine.kinds()) {
    for (const auto& [lap, amount] : family.laps) {
      go_to([&, goal = machine.region(lap.step).nodes[lap.node]](NodeId node) { return node == goal; });
      for (std::int64_t times = whole_part(amount * scale); times > 0; --times) {
        for (const auto& bin : lap.bins) give(bin.size, machine.moves[bin.move].packing);
      }
    }
    go_to([&](NodeId node) { return item_count(automaton_.nodes[node].left) == 0; });
  }

  // Puts bins in front that take one item each and leave the first state as it is. False if there are none
  // such.
  bool pad_to(const Configuration& counts) {
    Bins padded;
    for (std::size_t kind = 0; kind < counts.size(); ++kind) {
      if (counts[kind] == packed_[kind]) continue;
      const auto& answers = automaton_.nodes[start_].answers;
      const auto single = std::ranges::find_if(answers, [&](const Automaton::Answer& answer) {
        return item_count(answer.packing) == 1 && answer.packing[kind] == 1 &&
               std::ranges::count(answer.targets, start_) > 0;
      });
      if (single == answers.end() || counts[kind] < packed_[kind]) return false;
      padded.add(counts[kind] - packed_[kind], single->bins.lo);
    }
    padded.add(bins_);
    bins_ = std::move(padded);
    packed_ = counts;
    return true;
  }

  const Configuration& packed() const { return packed_; }
  const Bins& bins() const { return bins_; }

 private:
  void give(Size bin, const Packing& packing) {
    bins_.add(1, bin);
    for (std::size_t kind = 0; kind < packed_.size(); ++kind) packed_[kind] += packing[kind];
  }

  template <class IsGoal>
  void go_to(IsGoal is_goal) {
    std::map<NodeId, std::pair<NodeId, const Automaton::Answer*>> came_by;
    std::deque<NodeId> open;
    for (const NodeId node : at_ ? std::vector{*at_} : automaton_.starts)
      came_by[open.emplace_back(node)] = {node, nullptr};
    for (; !is_goal(open.at(0)); open.pop_front()) {
      for (const Automaton::Answer& answer : automaton_.nodes[open.front()].answers) {
        for (const NodeId target : answer.targets) {
          if (came_by.try_emplace(target, open.front(), &answer).second) open.push_back(target);
        }
      }
    }
    std::vector<const Automaton::Answer*> way;
    NodeId node = open.front();
    for (; came_by[node].second != nullptr; node = came_by[node].first) way.push_back(came_by[node].second);
    if (!at_) start_ = node;
    at_ = open.front();
    for (auto answer = way.rbegin(); answer != way.rend(); ++answer)
      give((*answer)->bins.lo, (*answer)->packing);
  }

  const Automaton& automaton_;
  NodeId start_ = 0;
  std::optional<NodeId> at_;
  Configuration packed_;
  Bins bins_;
};

// Gives a strategy's laps to the policy itself, and holds back each bin that would bring an event on too
// early.
class StrategyWalk {
 public:
  StrategyWalk(const Machine& machine, const Instance& instance, const Policy& policy, Budget& budget)
      : machine_(machine), instance_(instance), budget_(budget), player_(instance, policy) {}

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

  const Bins& bins() const { return bins_; }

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

  // Of a mix, it gives the bin that is meant for the packing whose turn it is.
  bool repeat(const Lap<Rational>& lap, std::int64_t times, bool holds_back) {
    for (; times > 0; --times) {
      budget_.check();
      const auto meant = std::ranges::find_if(lap.bins, [&](const auto& bin) {
        return Player(player_).offer(bin.size) == machine_.moves[bin.move].packing;
      });
      const auto& bin = meant == lap.bins.end() ? lap.bins.front() : *meant;
      Player next = player_;
      if (item_count(next.offer(bin.size)) == 0 && !holds_back) return false;
      const std::int64_t counted = counted_ + (machine_.moves[bin.move].counted ? 1 : 0);
      if (holds_back && (phase_after(next, counted) != phase_after(player_, counted_) ||
                         sizes_in(next.left()) != sizes_in(player_.left())))
        return false;
      player_ = next;
      counted_ = counted;
      bins_.add(1, bin.size);
    }
    return true;
  }

  const Machine& machine_;
  const Instance& instance_;
  Budget& budget_;
  Player player_;
  std::int64_t counted_ = 0;
  Bins bins_;
};

}  // namespace

FamilyMember member_of(const Machine& machine, const Family& family, std::int64_t scale,
                       const std::function<std::unique_ptr<Policy>(const Instance&)>& make, Budget& budget) {
  if (Wide{item_count(family.counts)} * scale > kMaxItems * 9 / 10)
    throw InputError(fmt::format("that makes more than {} items", kMaxItems * 9 / 10));
  Configuration counts = family.counts;
  for (Count& count : counts) count *= static_cast<Count>(scale);
  if (machine.automaton) {
    for (std::int64_t less = 0; less <= scale; less += less / 2 + 1) {
      budget.check();
      if (AutomatonWalk walk(machine, family, scale - less); walk.pad_to(counts))
        return {machine.instance.with_counts(counts), walk.bins()};
    }
    const AutomatonWalk walk(machine, family, scale);
    return {machine.instance.with_counts(walk.packed()), walk.bins()};
  }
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
    if (walk.follow(family, scale, margin) || 2 * margin + 1 > scale / 2) return {instance, walk.bins()};
  }
}

}  // namespace gridbound
