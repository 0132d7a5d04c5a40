// The upper bound on a policy's ratio. docs/ratio.md derives the inequalities and the constant.
#include "ratio.hpp"

#include <algorithm>
#include <deque>
#include <numeric>
#include <tuple>

#include "multiples.hpp"

namespace gridbound::checker {
namespace {

using Step = std::tuple<Int, Int, Int>;  // phase, component, and the smallest size that OPT holds

// Each with the threshold that starts it, or −1.
std::vector<std::pair<Step, Int>> steps_after(const Machine& machine, Step step) {
  const auto [phase, component, level] = step;
  std::vector<std::pair<Step, Int>> next;
  if (level < std::ssize(machine.caps)) next.push_back({{phase, component, level + 1}, -1});
  for (const Int smaller : machine.after[component]) next.push_back({{phase, smaller, level}, -1});
  for (Int at = 0; at < std::ssize(machine.thresholds); ++at) {
    const Threshold& own = machine.thresholds[at];
    const bool rises = own.counter == machine.caps.size() ? machine.phases[phase][component].counts
                                                          : (component >> own.counter & 1) != 0;
    const auto overtakes = [&](const Threshold& other) {
      return other.phase > own.phase && other.counter == own.counter && other.part <= own.part;
    };
    if (own.phase > phase && rises && std::ranges::none_of(machine.thresholds, overtakes))
      next.push_back({{own.phase, component, level}, at});
  }
  return next;
}

Rational dot(const Numbers& weights, const Packing& packing) {
  return std::inner_product(weights.begin(), weights.end(), packing.begin(), Rational(0));
}

// One weighting argument.
class Weights {
 public:
  Weights(Lines& lines, const Setting& setting, const Machine& machine, const std::vector<Packing>& loads,
          const Rational& ratio, bool any_proportion)
      : lines_(lines), setting_(setting), machine_(machine), loads_(loads), ratio_(ratio) {
    for (Numbers* list : {&alg_, &opt_}) {
      while (list->size() < setting.sizes.size()) list->push_back(read_number(lines));
    }
    Rational per_item;
    for (const Threshold& threshold : machine.thresholds)
      per_item += threshold.part * counters_.emplace_back(read_number(lines));
    Rational total;
    for (std::size_t kind = 0; kind < alg_.size(); ++kind) {
      const Rational excess = alg_[kind] - opt_[kind] + per_item;
      total += excess * setting.counts[kind];
      lines.require(!any_proportion || excess <= 0, "an item is worth more to the policy than to OPT");
    }
    lines.require(total <= 0, "the items are worth more to the policy than to OPT");
    for (const Packing& load : loads) worths_.push_back(dot(opt_, load));
  }

  // A counter that has not reached its threshold may be below it.
  bool allows(Int from, Int to, Int reached) const {
    for (Int at = 0; at < std::ssize(counters_); ++at) {
      if (from < machine_.thresholds[at].phase && machine_.thresholds[at].phase <= to && at != reached &&
          counters_[at] < 0)
        return false;
    }
    return true;
  }

  // The most slack that a run can gather within the step; nothing if that has no bound.
  const std::optional<Rational>& slack(Step step) {
    if (!slacks_.contains(step)) slacks_[step] = slack_within(step);
    return slacks_[step];
  }

  bool closes(Step step) {
    if (!closes_.contains(step)) {
      closes_[step] = allows(std::get<0>(step), std::ssize(machine_.phases), -1) && slack(step) &&
                      std::ranges::all_of(steps_after(machine_, step),
                                          [&](const auto& next) { return closes(next.first); });
    }
    return closes_[step];
  }

  // A bin that leaves a component may be packed in any way, and a counter may be one bin's worth off its
  // threshold.
  Rational constant(Step first) {
    Rational alg;
    Rational opt;
    for (std::size_t at = 0; at < loads_.size(); ++at) {
      alg = std::max<Rational>(alg, -dot(alg_, loads_[at]));
      opt = std::max<Rational>(opt, worths_[at] - ratio_ * setting_.volume(loads_[at]).first);
    }
    Rational counters;
    for (const Rational& weight : counters_) counters += abs(weight) * machine_.caps.front();
    std::map<Step, Rational> known;
    return slack(first) ? longest(first, setting_.max_bin.first + alg + opt + counters, known) + counters
                        : Rational(0);
  }

 private:
  Rational longest(Step step, const Rational& stray, std::map<Step, Rational>& known) {
    if (known.contains(step)) return known[step];
    Rational later;
    for (const auto& [next, threshold] : steps_after(machine_, step)) {
      const Int component = std::get<1>(step);
      const bool leaves =
          std::get<1>(next) != component && (machine_.is_strategy || component != machine_.first_component);
      if (slack(next)) later = std::max<Rational>(later, longest(next, stray, known) + (leaves ? stray : 0));
    }
    return known[step] = later + *slack(step);
  }

  // Over all sizes in the range and all that OPT may do. The ratio is at least 1, so a bin that OPT uses is
  // worst small.
  Rational worst(const Reply& reply, Int phase, Int level) {
    const Int pays = is_empty(reply.packing) ? 0 : 1;
    std::optional<Rational>& best = opt_side_[{reply.lo, reply.hi, pays, level}];
    if (!best) {
      lines_.keep(200);
      const Size skipped =
          level == std::ssize(alg_) ? reply.hi : std::min(reply.hi, setting_.before(setting_.sizes[level]));
      if (skipped >= reply.lo) best = pays * skipped.first;
      for (std::size_t at = 0; at < loads_.size(); ++at) {
        const Size bin = std::max(reply.lo, setting_.volume(loads_[at]));
        if (bin > reply.hi || !is_empty({loads_[at].begin(), loads_[at].begin() + level})) continue;
        const Rational gain = (pays - ratio_) * bin.first + worths_[at];
        if (!best || gain > *best) best = gain;
      }
    }
    Rational slack = best.value() - dot(alg_, reply.packing);
    for (std::size_t at = 0; at < counters_.size(); ++at) {
      if (machine_.thresholds[at].phase > phase)
        slack -= counters_[at] * gain_of(reply, machine_.thresholds[at].counter);
    }
    return slack;
  }

  std::optional<Rational> slack_within(Step step) {
    const auto [phase, index, level] = step;
    const Component& component = machine_.phases[phase][index];
    lines_.keep(300);
    Rational total;
    // Each option of a mix of m is within m bins of its share.
    for (const auto& mix : component.mixes) {
      Numbers slacks;
      Rational mean;
      for (const Component::Option& option : mix) {
        Numbers each;
        for (const Reply& reply : option.replies) each.push_back(worst(reply, phase, level));
        mean += option.share * slacks.emplace_back(std::ranges::max(each));
      }
      if (mean > 0) return std::nullopt;
      for (const Rational& each : slacks) total += (each - std::ranges::min(slacks)) * std::ssize(mix);
    }
    // Bellman and Ford: potentials settle within a pass per node, unless some cycle has positive slack.
    Numbers slacks;
    for (const Component::Arc& arc : component.arcs) slacks.push_back(worst(arc.reply, phase, level));
    std::map<Int, Rational> potentials;
    Rational highest;
    for (std::size_t pass = 0; pass <= potentials.size() + 1; ++pass) {
      lines_.keep(0);
      bool raised = false;
      for (std::size_t at = 0; at < slacks.size(); ++at) {
        const Rational reached = potentials[component.arcs[at].from] + slacks[at];
        if (reached <= potentials[component.arcs[at].to]) continue;
        highest = std::max(highest, potentials[component.arcs[at].to] = reached);
        raised = true;
      }
      if (!raised) return total + highest;
    }
    return std::nullopt;
  }

  const Lines& lines_;
  const Setting& setting_;
  const Machine& machine_;
  const std::vector<Packing>& loads_;
  const Rational& ratio_;
  Numbers alg_;
  Numbers opt_;
  Numbers counters_;
  Numbers worths_;
  std::map<std::tuple<Size, Size, Int, Int>, std::optional<Rational>> opt_side_;
  std::map<Step, std::optional<Rational>> slacks_;
  std::map<Step, bool> closes_;
};

// Goes through every chain of steps, with the weights that have covered it so far. Returns some that suffice
// from here on.
std::set<Weights*> cover(const Machine& machine, Step step, std::vector<Weights*> alive,
                         std::map<Step, std::vector<std::set<Weights*>>>& known, const Lines& lines) {
  lines.keep(0);
  std::erase_if(alive, [&](Weights* weights) { return !weights->slack(step); });
  for (const std::set<Weights*>& enough : known[step]) {
    if (std::ranges::all_of(enough, [&](Weights* weights) { return std::ranges::count(alive, weights) > 0; }))
      return enough;
  }
  for (Weights* weights : alive) {
    if (weights->closes(step)) return {weights};
  }
  const auto next = steps_after(machine, step);
  lines.require(!alive.empty() && !next.empty(), "no prices cover one of the orders of events");
  std::set<Weights*> used;
  for (const auto& to : next) {
    std::vector<Weights*> still = alive;
    std::erase_if(still, [&](Weights* weights) {
      return !weights->allows(std::get<0>(step), std::get<0>(to.first), to.second);
    });
    used.merge(cover(machine, to.first, still, known, lines));
  }
  lines.keep(64 * std::ssize(used));
  return known[step].emplace_back(used);
}

// An automaton starts with the caps. At the multiples of the unit before that, ALG is at most M per item.
bool covers_first_scales(const Setting& setting, const Machine& machine, const Numbers& unit,
                         const Rational& additive) {
  const Rational items = std::reduce(unit.begin(), unit.end());
  for (std::size_t kind = 0; kind < unit.size(); ++kind) {
    if (unit[kind].get_den() != 1) return false;
    if (unit[kind] > 0 &&
        mpz_class((machine.caps[kind] - 1) / unit[kind].get_num()) * items * setting.max_bin.first > additive)
      return false;
  }
  return true;
}

}  // namespace

std::pair<Setting, Verdict> check_ratio(Lines& lines) {
  const Setting setting(lines);
  lines.expect("proportions");
  const bool any_proportion = lines.accept("any");
  if (!any_proportion) lines.expect("fixed");
  lines.next("claim");
  const Rational lower = read_amount(lines);
  const Rational upper = read_amount(lines);
  lines.expect("additive");
  const Rational additive = read_amount(lines);
  lines.require(lower >= 1 && upper >= lower, "the claim is no interval above 1");
  lines.next();
  const Machine machine(lines, setting, any_proportion);

  const std::vector<Packing> loads = setting.packings(lines, setting.max_bin);
  const Step first{0, machine.first_component, 0};
  std::deque<Weights> all;
  std::vector<Weights*> alive;
  for (; lines.accept("prices"); lines.next()) {
    alive.push_back(&all.emplace_back(lines, setting, machine, loads, upper, any_proportion));
    lines.require(all.back().constant(first) <= additive,
                  "the additive constant is too small for these prices");
  }
  std::map<Step, std::vector<std::set<Weights*>>> known;
  cover(machine, first, alive, known, lines);
  // Release 1.1.0 wrote constants that hold only for the multiples of the counts as they are listed.
  Numbers unit = lowest_terms(setting.counts);
  if (!machine.is_strategy && !any_proportion && !covers_first_scales(setting, machine, unit, additive)) {
    unit = setting.counts;
    lines.require(covers_first_scales(setting, machine, unit, additive),
                  "the additive constant is too small for the first scales");
  }
  if (lines.accept("family")) {
    check_family(lines, setting, machine, any_proportion, lower);
  } else {
    lines.require(lower == 1, "there is no family for the lower end");
    lines.expect("end");
  }
  return {setting,
          {ClaimKind::kRatio, text_of(lower), text_of(upper),
           "on " + setting.items_text() +
               (any_proportion ? ", in any proportion, " : ", " + proportions_text(unit) + ", ") +
               setting.text() + ", the competitive ratio of the listed " +
               (machine.is_strategy ? "strategy" : "automaton") + " is " +
               (lower == upper ? "exactly " : "from " + text_of(lower) + " to ") + text_of(upper) +
               ", with the additive constant " + additive.get_str() + (setting.scale ? "" : " S") + " (" +
               std::to_string(all.size()) + " sets of prices)"}};
}

}  // namespace gridbound::checker
