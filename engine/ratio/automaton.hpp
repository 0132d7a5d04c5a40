#pragma once

#include "engine/ratio/reading.hpp"

// The names that release 1.1.0 had for a program and for reading one.

namespace gridbound {

using Automaton = CounterProgram;
using NotFiniteError = UnreadableError;

inline Automaton automaton_of(const Instance& instance,
                              const std::function<std::unique_ptr<Policy>(const Instance&)>& make,
                              bool any_proportion, bool tested, Budget& budget) {
  return program_of(instance, make, {any_proportion, tested}, budget);
}

}  // namespace gridbound
