#pragma once

#include <string>
#include <vector>

#include "api/formats/sizes.hpp"
#include "engine/model/budget.hpp"
#include "engine/policies/phased.hpp"

namespace gridbound::api {

struct StrategyFile {
  PhasedStrategy strategy;
  std::vector<Rational> amounts;  // of the items that it is written for, by size
  std::vector<std::string> warnings;
};

// A strategy file of version 1 for this instance's sizes; docs/strategies.md has the format. Throws
// InputError with the line.
StrategyFile parse_strategy_file(const std::string& text, const Instance& instance, const Symbols& symbols,
                                 const Budget& budget);
// The same, for this instance's counts too: its warnings include doubts_about_thresholds.
PhasedStrategy parse_strategy(const std::string& text, const Instance& instance, const Symbols& symbols,
                              std::vector<std::string>& warnings, const Budget& budget = Budget::of_thread());

// A warning with the thresholds in use, if the instance has other proportions than the strategy's `amounts`.
std::vector<std::string> doubts_about_thresholds(const PhasedStrategy& strategy,
                                                 const std::vector<Rational>& amounts,
                                                 const Instance& instance, const Symbols& symbols);

// What parse_strategy reads back, after a comment. The instance's counts are one unit of scale.
std::string strategy_text(const PhasedStrategy& strategy, const Instance& instance, const Symbols& symbols,
                          const std::string& comment);

// The parts of a rule and of a phase, as the file has them.
std::string range_text(BinRange bins, const Symbols& symbols);
std::string mix_text(const PhasedStrategy::Rule& rule, const Instance& instance, const Symbols& symbols);
std::string sizes_text(SizeSet sizes, const Instance& instance, const Symbols& symbols);
std::string threshold_text(const PhasedStrategy::Threshold& threshold, const Instance& instance,
                           const Symbols& symbols);

}  // namespace gridbound::api
