#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "engine/model/budget.hpp"
#include "engine/policies/policy.hpp"

namespace gridbound::audit {

struct Settings {
  int depth = 1;  // each step widens every claim's parameters
  // The policy that Section 6 is tested on; 2-Phase-Packer if empty. Its memory holds the four counters.
  std::function<std::unique_ptr<Policy>(const Instance&)> packer;
};

struct Finding {
  std::uint64_t cases = 0;
  std::optional<std::string> counterexample;
};

// One claim under test. Cases come smallest first, and the first that fails ends the test.
class Trial {
 public:
  struct Refuted {};

  Trial(const Settings& settings, Budget& budget) : settings_(settings), budget_(budget) {}

  int depth() const { return settings_.depth; }
  Budget& budget() const { return budget_; }
  std::unique_ptr<Policy> packer(const Instance& instance) const;
  const Finding& finding() const { return finding_; }

  template <class Describe>
  void expect(bool holds, Describe describe) {
    if (finding_.cases++ % 64 == 0) budget_.check();
    if (holds) return;
    finding_.counterexample = describe();
    throw Refuted{};
  }

 private:
  const Settings& settings_;
  Budget& budget_;
  Finding finding_;
};

struct Statement {
  std::string name;
  std::string statement;
  std::function<void(Trial&)> test;
  bool known_slip = false;  // it fails as printed
};

// In the paper's order.
std::vector<Statement> claims();
std::vector<Statement> lower_bound_claims();  // Sections 2 and 3
std::vector<Statement> packing_claims();      // Section 4
std::vector<Statement> policy_claims();       // Sections 5 and 6
std::vector<Statement> general_claims();      // Sections 7 and 8

// Theorem 6.3 with any additive constant.
void theorem_6_3(Trial& trial, const std::function<Cost(const Instance&)>& constant);

// Throws Stopped at the end of the budget.
Finding run(const Statement& claim, const Settings& settings, Budget& budget);

}  // namespace gridbound::audit
