#pragma once

#include <vector>

#include "engine/ratio/machine.hpp"

namespace gridbound {

// A strategy as a point that a search can move: shares for each choice in each phase, and thresholds.
struct Draft {
  struct Phase {
    std::vector<std::pair<std::size_t, double>> from;  // a counter, and a part of the number of items
    std::vector<double> shares;
  };
  std::vector<Phase> phases;
};

// The choices that a strategy has on some items: one for each set of sizes left and each bin class in which
// several packings are worth a look.
class DraftSpace {
 public:
  struct Choice {
    BinRange bins;
    SizeSet left;
    std::vector<Packing> packings;  // the first is largest first's
    std::size_t first;              // of its shares
  };

  DraftSpace(const Instance& instance, Yardstick yardstick, Budget& budget);

  const Instance& instance() const { return instance_; }
  Yardstick yardstick() const { return yardstick_; }
  const std::vector<Choice>& choices() const { return choices_; }
  std::size_t shares() const { return shares_; }

  // Has every option of every choice, so that its shares are laid out as the draft's are.
  Machine machine_for(const Draft& draft, Budget& budget) const;
  Tuning<double> tuning_of(const Draft& draft) const;
  void retune(Draft& draft, const Tuning<double>& tuning) const;

  // Without the rules that change nothing. The draft's numbers should be simple fractions.
  PhasedStrategy strategy_of(const Draft& draft) const;
  Draft draft_of(const PhasedStrategy& strategy) const;

 private:
  PhasedStrategy::Rule rule_for(const Choice& choice) const;

  Instance instance_;
  Yardstick yardstick_;
  SizeSet all_;
  std::vector<Choice> choices_;  // fewer sizes left first
  std::size_t shares_ = 0;
};

}  // namespace gridbound
