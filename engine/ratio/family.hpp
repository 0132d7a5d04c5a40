#pragma once

#include <optional>
#include <vector>

#include "engine/ratio/route.hpp"

namespace gridbound {

// slope·m + offset, for all large m.
struct Growing {
  mpz_class slope;
  mpz_class offset;
};

// Bin sequences for ever larger instances, on which a machine's ratio tends to a value.
struct Family {
  Configuration counts;  // per unit of scale, like the amounts
  std::vector<Leg> legs;
  // One exact run for every large m: the instance's counts, and each word so many times.
  std::vector<Growing> run_counts = {};
  std::vector<std::pair<Growing, SharedWord>> run = {};
};

// Nothing if no run on the machine's instances is found to follow the chain.
std::optional<Family> family_of(const Machine& machine, const StepSet& chain,
                                const ChainOptimum<Rational>& optimum, Budget& budget);

}  // namespace gridbound
