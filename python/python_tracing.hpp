#pragma once

#include <pybind11/pybind11.h>

#include <memory>
#include <string>

#include "engine/policies/tracer.hpp"

namespace gridbound::python {

// Adds the type of the numbers that a traced function gets.
void define_traced_numbers(pybind11::module_& module);

// A Python policy's functions on traced numbers. `start` may be None, and `describe` makes the object that
// they get as the instance. Call this with the GIL; the result needs none, and the tracer must outlive it.
std::shared_ptr<TracedPolicy> traced_python(std::string name, pybind11::object start, pybind11::object pack,
                                            pybind11::object describe, const Instance& instance,
                                            Tracer& tracer);

}  // namespace gridbound::python
