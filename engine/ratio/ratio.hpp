#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "engine/ratio/automaton.hpp"
#include "engine/ratio/family.hpp"

namespace gridbound {

struct Invariant;

// What is proven of a policy's asymptotic competitive ratio, on the whole multiples of the counts in lowest
// terms or, with any proportion, on all counts.
struct RatioProof {
  Rational lower = 1;
  Rational upper;
  std::optional<Family> family;  // for `lower`, unless that is 1
  // For `upper`, once the search has ended: at every scale, ALG ≤ upper·OPT + additive. Between them the
  // weights cover every chain. All are in the yardstick's costs.
  std::vector<Weights<Rational>> prices;
  Rational additive;
  std::shared_ptr<const Invariant> invariant = {};  // the proof of that

  bool finished() const { return !prices.empty(); }
};

// What a caller needs of a proof besides its upper end.
struct ProofParts {
  bool lower = true;
  // It is finished, with its constant, only if the upper end is below this.
  std::optional<Rational> finish_below = {};
};

// What holds with no search: ALG pays at most M per item, and OPT at least the items' volume.
RatioProof trivial_ratio(const Instance& instance, Yardstick yardstick, bool any_proportion);

// Narrows `proof` until it is finished. Its two ends then meet, unless no run on those instances is found to
// follow the worst chain. Throws Stopped at the end of the budget.
void prove_ratio(const Machine& machine, Budget& budget, RatioProof& proof, const ProofParts& parts = {});

// The same, and while the ends differ it goes on with narrowed machines. The proof is about the last.
void prove_closely(std::shared_ptr<const Machine>& machine, Budget& budget, RatioProof& proof,
                   const ProofParts& parts = {});

// For a proof whose ends differ: a machine that follows the counters or the items left more closely, if one
// may do better.
std::optional<Machine> narrowed_machine(const Machine& machine, Budget& budget);

}  // namespace gridbound
