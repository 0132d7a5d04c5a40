#pragma once

#include <pybind11/pybind11.h>

#include <string>

#include "api/request/options.hpp"

namespace gridbound::python {

// A policy that asks a Python object with `pack`, and perhaps `start` and `by_class`; docs/python.md has the
// contract. `describe` makes the object that they get as the instance. Call this with the GIL; the result
// needs none.
api::PolicyMaker python_policy(std::string name, pybind11::object rules, pybind11::object describe);

}  // namespace gridbound::python
