// The lower bound on a policy's ratio: bins per unit of scale, with both sides' packings.
#include <algorithm>
#include <numeric>

#include "game.hpp"
#include "multiples.hpp"

namespace gridbound::checker {
namespace {

class FamilyChecker {
 public:
  FamilyChecker(Lines& lines, const Setting& setting, const Machine& machine)
      : lines_(lines),
        setting_(setting),
        machine_(machine),
        kinds_(setting.sizes.size()),
        component_(machine.first_component),
        reached_(machine.starts) {}

  void run(bool any_proportion, const Rational& claim) {
    Numbers counts;
    while (lines_.more()) items_ += counts.emplace_back(read_amount(lines_));
    lines_.require(counts.size() == kinds_ && items_ > 0 && (any_proportion || counts == setting_.counts),
                   "the family has other items");
    for (lines_.next(); !lines_.accept("end");) {
      if (lines_.accept("lap")) {
        read_cycle(false);
      } else if (lines_.accept("margin")) {
        read_cycle(true);
      } else {
        read_event();
      }
    }
    lines_.require(Numbers(alg_.begin(), alg_.end() - 1) == counts && opt_ == counts,
                   "a side does not pack exactly the items");
    lines_.require(alg_cost_ >= claim * opt_cost_, "the family does not reach the claim");
    if (!machine_.is_strategy && !any_proportion) check_route(lines_, setting_, machine_, cycles_);
    if (!machine_.is_strategy) return;
    pass_thresholds(std::ssize(machine_.phases), -1);
    margin_.pop_back();
    lines_.require(component_ == 0 && std::reduce(margin_.begin(), margin_.end()) == items_ &&
                       (any_proportion || margin_ == counts),
                   "the chain or its margin does not end with all items packed");
  }

 private:
  // No other threshold up to that phase may have been passed, and in the margin none may even have been
  // reached.
  void pass_thresholds(Int phase, Int reached) {
    for (Int at = 0; at < std::ssize(machine_.thresholds); ++at) {
      const auto& [starts, counter, part] = machine_.thresholds[at];
      const Rational count = part * items_;
      lines_.require(starts <= phase_ || starts > phase ||
                         (at == reached ? alg_[counter] == count && margin_[counter] == count
                                        : alg_[counter] <= count && margin_[counter] < count),
                     "a counter disagrees with its threshold");
    }
    phase_ = phase;
  }

  // The margin raises the event's counter just before the event, so the adversary can hold the event back
  // until then.
  void read_event() {
    lines_.require(machine_.is_strategy, "expected 'lap' or 'end'");
    std::size_t counter = 0;
    if (lines_.accept("enter")) {
      const Int at = lines_.integer(lines_.word(), 0, std::ssize(machine_.thresholds) - 1);
      lines_.require(machine_.thresholds[at].phase > phase_, "the phase is not a later one");
      counter = machine_.thresholds[at].counter;
      pass_thresholds(machine_.thresholds[at].phase, at);
    } else {
      lines_.expect("gone");
      counter = lines_.integer(lines_.word(), 0, std::ssize(setting_.sizes) - 1);
      lines_.require((component_ >> counter & 1) != 0, "the size is gone already");
      component_ -= 1 << counter;
    }
    lines_.require(margin_[counter] > margin_before_[counter], "the margin does not bring the event about");
    margin_before_ = margin_;
    lines_.next();
  }

  void read_cycle(bool is_margin) {
    const Rational amount = read_amount(lines_);
    if (!is_margin) level_ = lines_.integer(lines_.word(), level_, std::ssize(setting_.sizes));
    const Int start = machine_.is_strategy
                          ? 0
                          : go_to(lines_.integer(lines_.word(), 0, std::ssize(machine_.component_of) - 1));
    Int node = start;
    Cycle cycle{start, Packing(kinds_)};
    const std::vector<Component::Option>* mix = nullptr;
    std::size_t option = 0;
    for (lines_.next(); lines_.accept("bin"); lines_.next()) {
      const Size bin = setting_.read_size(lines_);
      const auto holds = [&](const Reply& reply) { return reply.lo <= bin && bin <= reply.hi; };
      const Component& component =
          machine_.phases[phase_][machine_.is_strategy ? component_ : machine_.component_of[node]];
      if (!machine_.is_strategy) {
        const Int to = lines_.integer(lines_.word(), 0, kMaxNodes);
        const auto arc = std::ranges::find_if(component.arcs, [&](const Component::Arc& each) {
          return each.from == node && each.to == to && holds(each.reply);
        });
        lines_.require(arc != component.arcs.end() && !is_margin, "the bin does not lead to this node");
        node = to;
        for (std::size_t kind = 0; kind < kinds_; ++kind) cycle.items[kind] += arc->reply.packing[kind];
        give(bin, arc->reply, amount, false);
        continue;
      }
      for (const auto& each : component.mixes)
        mix = option == 0 && std::ranges::any_of(each[0].replies, holds) ? &each : mix;
      lines_.require(
          mix != nullptr && option < mix->size() && std::ranges::any_of((*mix)[option].replies, holds),
          "the bin is not one of this mix");
      give(bin, *std::ranges::find_if((*mix)[option].replies, holds), amount * (*mix)[option].share,
           is_margin);
      ++option;
    }
    lines_.require(node == start && (mix == nullptr || option == mix->size()), "the lap is not complete");
    if (amount > 0) cycles_.push_back(std::move(cycle));
  }

  Int go_to(Int goal) {
    std::set<Int> seen(reached_.begin(), reached_.end());
    for (std::size_t at = 0; at < reached_.size(); ++at) {
      for (const Machine::Move& move : machine_.moves[reached_[at]]) {
        if (move.to && seen.insert(*move.to).second) reached_.push_back(*move.to);
      }
    }
    lines_.require(seen.contains(goal), "the lap cannot be reached");
    reached_ = {goal};
    return goal;
  }

  // At a level, OPT has none of the smaller sizes left.
  void give(Size bin, const Reply& reply, const Rational& amount, bool is_margin) {
    for (std::size_t counter = 0; counter <= kinds_; ++counter)
      (is_margin ? margin_ : alg_)[counter] += amount * gain_of(reply, counter);
    if (is_margin) return;
    const Packing load = read_packing(lines_, setting_);
    lines_.require(setting_.volume(load) <= bin && is_empty({load.begin(), load.begin() + level_}),
                   "OPT's packing is overfull, or has items that are gone");
    lines_.require(!is_empty(load) || level_ == std::ssize(load) || bin < setting_.sizes[level_],
                   "OPT skips a bin while an item fits");
    for (std::size_t kind = 0; kind < kinds_; ++kind) opt_[kind] += amount * load[kind];
    if (!is_empty(reply.packing)) alg_cost_ += amount * bin.first;
    if (!is_empty(load)) opt_cost_ += amount * bin.first;
  }

  Lines& lines_;
  Setting setting_;
  const Machine& machine_;
  std::size_t kinds_;
  Int phase_ = 0;
  Int component_;
  Int level_ = 0;
  std::vector<Int> reached_;
  std::vector<Cycle> cycles_;
  Rational items_;
  Numbers alg_ = Numbers(kinds_ + 1);  // by counter
  Numbers margin_ = alg_;
  Numbers margin_before_ = alg_;
  Numbers opt_ = Numbers(kinds_);
  Rational alg_cost_;
  Rational opt_cost_;
};

}  // namespace

void check_family(Lines& lines, const Setting& setting, const Machine& machine, bool any_proportion,
                  const Rational& claim) {
  FamilyChecker(lines, setting, machine).run(any_proportion, claim);
}

}  // namespace gridbound::checker
