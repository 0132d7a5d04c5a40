#pragma once

#include "engine/policies/counter_program.hpp"

namespace gridbound {

// Policies that count, on the paper's sizes. docs/policies.md defines them. Each throws InputError on other
// sizes.

// 2-Phase-Packer, for the instance's proportions.
CounterProgram two_phase_program(const Instance& instance);
// Both serve every proportion.
CounterProgram half_gap_program(const Instance& instance);
CounterProgram memoryless_program(const Instance& instance);

}  // namespace gridbound
