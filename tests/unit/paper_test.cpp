#include "adversaries/theorem_adversary.hpp"
#include "engine/policies/two_phase.hpp"
#include "tests/unit/support.hpp"
#include "verify/paper/audit.hpp"
#include "verify/paper/bounds.hpp"

namespace gridbound {
namespace {

// 2-Phase-Packer, but it counts every bin as an S-bin too.
class Miscounting final : public Policy {
 public:
  explicit Miscounting(const Instance& instance) : packer_(instance) {}
  Memory start() const override { return packer_.start(); }
  Packing pack(Memory& counters, const Configuration& left, Size bin) const override {
    Packing packing = packer_.pack(counters, left, bin);
    ++counters[TwoPhasePacker::kSBins];
    return packing;
  }
  bool by_class() const override { return true; }

 private:
  TwoPhasePacker packer_;
};

bool holds(const std::string& name, const audit::Settings& settings) {
  const std::vector<audit::Statement> claims = audit::claims();
  Budget budget;
  return !audit::run(*std::ranges::find(claims, name, &audit::Statement::name), settings, budget)
              .counterexample;
}

}  // namespace

TEST_CASE("the audit catches a broken policy") {
  const audit::Settings broken{
      1, [](const Instance& instance) { return std::make_unique<Miscounting>(instance); }};
  for (const char* name : {"Observation 1", "Lemma 6.1", "Lemma 6.2 (repaired)"}) CHECK(!holds(name, broken));
  CHECK(holds("Observation 1", {}));
}

TEST_CASE("the audit catches a bound that is too strong") {
  const audit::Statement halved{"", "", [](audit::Trial& trial) {
                                  audit::theorem_6_3(trial, [](const Instance& on) { return on.sizes()[0]; });
                                }};
  Budget budget;
  CHECK(audit::run(halved, {}, budget).counterexample.has_value());
}

TEST_CASE("no policy does better against the adversary than the best reply with its k") {
  Budget budget;
  for (Count small = 0; small <= 12; ++small) {
    for (Count large = 1; large <= 12; ++large) {
      const Instance instance = Instance::restricted(small, large, 5);
      const Encounter met = play_theorem_adversary(instance, TwoPhasePacker(instance), budget);
      const BestReply best = best_replies(instance, budget).at(met.k);
      CHECK(met.replay.alg.cost >= best.alg);
      CHECK(met.replay.opt.cost == best.opt);
    }
  }
}

TEST_CASE("each check of the bounds can fail") {
  Budget budget;
  const BoundsRow row = measure_bounds({100, 24, 16}, budget);
  CHECK(check_lower_bound(row).empty());
  BoundsRow changed = row;
  changed.forced = {249, 200};
  CHECK(check_lower_bound(changed).empty());
  changed.forced = {2489, 2000};
  CHECK(check_lower_bound(changed).size() == 1);
  changed = row;
  changed.value = Ratio(3, 2);
  CHECK(check_lower_bound(changed).size() == 1);
  CHECK(check_upper_bound(row, "p", {{}, {397, 1}}).empty());
  CHECK(check_upper_bound(row, "p", {{}, {1589, 4}}).size() == 1);
}

}  // namespace gridbound
