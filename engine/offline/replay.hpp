#pragma once

#include "engine/model/bins.hpp"
#include "engine/model/budget.hpp"
#include "engine/policies/policy.hpp"

namespace gridbound {

// A policy and OPT on one bin sequence.
struct Replay {
  Bins bins;  // those given, then as many of size M as either needed
  Schedule alg;
  Schedule opt;
  Ratio ratio;
};

// The policy's packing of `bins`, followed by bins of size M. Both functions throw InputError if a bin is not
// one of the instance's, and Stopped at the end of the budget.
Schedule schedule_of(const Instance& instance, const Policy& policy, const Bins& bins, Budget& budget);

Replay replay(const Instance& instance, const Policy& policy, const Bins& bins, Budget& budget);

// The two packings side by side.
Replay replay_of(const Instance& instance, Bins bins, Schedule alg, Schedule opt);

}  // namespace gridbound
