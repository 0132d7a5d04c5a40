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

// Throws InputError if a bin is not from 1 to M, and Stopped at the end of the budget.
Replay replay(const Instance& instance, const Policy& policy, const Bins& bins, Budget& budget);

}  // namespace gridbound
