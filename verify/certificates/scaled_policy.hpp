#pragma once

#include <functional>
#include <memory>
#include <optional>

#include "engine/lp/rational.hpp"
#include "engine/policies/phased.hpp"
#include "verify/checker/lines.hpp"

namespace gridbound {

// The algorithm in a certificate. Its claim is not checked, but its packings are.
struct ListedPolicy {
  // Throws InputError if the algorithm is for other items or bins.
  std::function<std::unique_ptr<Policy>(const Instance&)> make;
  // If it is a strategy: that, on the instance that it was read for. Then, or if it is a program that looks
  // at the instance's counts, the counts that it is listed with.
  std::optional<PhasedStrategy> strategy = {};
  std::vector<Rational> counts = {};
};

// The automaton or the strategy in a ratio's proof of version 1, from the rest of its line "ratio". In a
// proof for the limit, S is the one that gives the instance's sizes. Throws checker::Invalid and InputError.
ListedPolicy read_scaled_policy(checker::Lines& lines, const Instance& instance);
// The same for version 2.
ListedPolicy read_listed_program(checker::Lines& lines, const Instance& instance, bool in_curve = false);

}  // namespace gridbound
