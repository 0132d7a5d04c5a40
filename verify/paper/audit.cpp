#include "verify/paper/audit.hpp"

#include "engine/policies/two_phase.hpp"

namespace gridbound::audit {

std::unique_ptr<Policy> Trial::packer(const Instance& instance) const {
  return settings_.packer ? settings_.packer(instance) : std::make_unique<TwoPhasePacker>(instance);
}

std::vector<Statement> claims() {
  std::vector<Statement> all;
  for (const auto& part : {lower_bound_claims(), packing_claims(), policy_claims(), general_claims()}) {
    all.insert(all.end(), part.begin(), part.end());
  }
  return all;
}

Finding run(const Statement& claim, const Settings& settings, Budget& budget) {
  Trial trial(settings, budget);
  try {
    claim.test(trial);
  } catch (const Trial::Refuted&) {
    // The trial holds the counterexample.
  }
  return trial.finding();
}

}  // namespace gridbound::audit
