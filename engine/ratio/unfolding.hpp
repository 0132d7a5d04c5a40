#pragma once

#include <optional>

#include "engine/policies/counter_program.hpp"

namespace gridbound {

// Drops the counters that no rule asks about.
void keep_compared_counters(CounterProgram& program);

// The same policy, with states in place of its arrears and of the counters that are set back and only
// compared with each other. Nothing if it has no such counter, or if they take many values.
std::optional<CounterProgram> unfolded(const CounterProgram& program);

}  // namespace gridbound
