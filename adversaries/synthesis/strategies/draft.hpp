#pragma once

#include <variant>
#include <vector>

#include "engine/ratio/machine.hpp"

namespace gridbound {

// A strategy as a point that a search can move. It is in the last phase whose comparison holds.
struct Draft {
  // A weighted sum of what has happened so far reaches a level.
  struct Comparison {
    std::vector<double>
        weights;       // for the items packed of each size, then for the bins of each counted class
    double level = 0;  // per item of the instance; not negative
    // A size whose weight may be negative, as those of bins may then be too. The comparison can then cease to
    // hold.
    std::optional<std::size_t> falling = {};

    // Scales it so that the largest weight is 1 or −1.
    void normalise();
  };
  struct Phase {
    Comparison from;  // the first has none
    std::vector<double> shares;
  };
  std::vector<Phase> phases;

  // How many things a reader must take in.
  std::size_t complexity() const;
};

// Phases where those can say it, and else rules.
using Strategy = std::variant<PhasedStrategy, CounterProgram>;
Machine machine_of(const Instance& instance, Yardstick yardstick, const Strategy& strategy, Budget& budget);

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
  // Bins are counted while every size is left, in classes: first those with a choice, and then the others.
  const std::vector<Choice>& counted() const { return counted_; }
  std::size_t weights() const { return instance_.kinds() + counted_.size(); }
  // Where a comparison has the weight of the bins of a machine's rule, if they are counted.
  std::optional<std::size_t> weight_of(std::size_t rule) const;
  // The weights that a phased strategy's thresholds have: for a size, or past them, for all bins with a
  // choice.
  std::vector<double> plain_weights(std::size_t counter) const;

  // Has every option of every choice, so that its shares are laid out as the draft's are, and a gauge for
  // each comparison, with stand-ins for the weights.
  Machine machine_for(const Draft& draft, Budget& budget) const;

  // Whether a phased strategy can say it.
  bool is_plain(const Draft& draft) const;
  // Without the rules that change nothing. The draft's numbers should be simple fractions. Throws InputError
  // if they are too long.
  Strategy strategy_of(const Draft& draft) const;
  // The same strategy, if it came from a draft, and else a rough likeness.
  Draft draft_of(const CounterProgram& program) const;

 private:
  PhasedStrategy::Rule rule_for(const Choice& choice) const;
  std::optional<std::size_t> plain_counter(const Draft::Comparison& comparison) const;
  std::vector<PhasedStrategy::Rule> rules_of(const Draft& draft, std::size_t index) const;
  // By phase and counted class: what a bin does to the counters.
  using Tallies = std::vector<std::vector<std::vector<CounterProgram::Change>>>;
  Condition add_comparison(const Draft& draft, std::size_t phase, CounterProgram& program,
                           Tallies& tallies) const;
  void add_rules(const Draft& draft, std::size_t phase, const std::vector<Condition>& when,
                 const Tallies& tallies, CounterProgram& program) const;
  CounterProgram comparing_program(const Draft& draft) const;

  Instance instance_;
  Yardstick yardstick_;
  SizeSet all_;
  std::vector<Choice> choices_;  // fewer sizes left first
  std::size_t first_counted_ = 0;
  std::vector<Choice> counted_;
  std::size_t shares_ = 0;
};

}  // namespace gridbound
