#pragma once

#include <cxxabi.h>
#include <pybind11/pybind11.h>
#include <unistd.h>

#include <optional>

namespace gridbound::python {

// A finalizing Python ends any other thread that wants the GIL, by unwinding its stack. Through C++ that
// aborts the process, so the thread sleeps here until the exit instead.
template <class Call>
auto unless_finalizing(const Call& call) {
  try {
    return call();
  } catch (const abi::__forced_unwind&) {
    while (true) pause();
  }
}

template <class Work>
void with_gil(const Work& work) {
  std::optional<pybind11::gil_scoped_acquire> gil;
  if (PyGILState_Check() == 0) unless_finalizing([&] { gil.emplace(); });
  work();
}

}  // namespace gridbound::python
