#include "python/python_policy.hpp"

#include <fmt/format.h>
#include <pybind11/stl.h>

#include <span>

#include "engine/model/budget.hpp"
#include "engine/policies/contract.hpp"
#include "python/finalizing.hpp"
#include "python/python_tracing.hpp"

namespace gridbound::python {
namespace {

namespace py = pybind11;

// It may be released on any thread.
using SharedObject = std::shared_ptr<py::object>;

SharedObject shared(py::object object) {
  return {new py::object(std::move(object)), [](const py::object* held) { with_gil([&] { delete held; }); }};
}

template <class Numbers>
py::object list_of(const Numbers& numbers) {
  auto list = py::reinterpret_steal<py::object>(PyList_New(std::ssize(numbers)));
  if (!list) throw py::error_already_set();
  for (Py_ssize_t at = 0; at < std::ssize(numbers); ++at)
    PyList_SET_ITEM(list.ptr(), at, PyLong_FromLongLong(numbers[at]));
  return list;
}

// Reads the integers of any sequence, such as a list, a tuple or an array, or says what is wrong with it.
std::optional<std::string> read_list(py::handle given, const char* what, Memory& into) {
  const bool is_sequence =
      PySequence_Check(given.ptr()) != 0 && !PyUnicode_Check(given.ptr()) && !PyBytes_Check(given.ptr());
  const auto list =
      py::reinterpret_steal<py::object>(is_sequence ? PySequence_Fast(given.ptr(), "") : nullptr);
  if (!list) {
    PyErr_Clear();
    return fmt::format("{} is of type {}, not a list", what, Py_TYPE(given.ptr())->tp_name);
  }
  if (PySequence_Fast_GET_SIZE(list.ptr()) > 1'000) return fmt::format("{} has more than 1000 entries", what);
  into.clear();
  for (Py_ssize_t at = 0; at < PySequence_Fast_GET_SIZE(list.ptr()); ++at) {
    PyObject* const entry = PySequence_Fast_GET_ITEM(list.ptr(), at);
    into.push_back(PyLong_AsLongLong(entry));
    if (into.back() != -1 || PyErr_Occurred() == nullptr) continue;
    PyErr_Clear();
    return fmt::format("entry {} of {} is of type {}, not an integer of 64 bits", at, what,
                       Py_TYPE(entry)->tp_name);
  }
  return std::nullopt;
}

std::string worded(const std::string& name, const PolicyQuestion& question, const std::string& fault) {
  return name + ": " + fault + question_text(question, '[', ']');
}

class PythonPolicy final : public Policy {
 public:
  PythonPolicy(std::string name, const py::object& rules, const py::object& describe,
               const Instance& instance)
      : name_(std::move(name)),
        instance_(instance),
        describe_(shared(describe)),
        start_(shared(py::getattr(rules, "start", py::none()))),
        pack_(shared(rules.attr("pack"))),
        shown_(shared(
            describe(instance.sizes(), list_of(instance.counts()), instance.max_bin(), instance.min_bin()))) {
    const py::object promise = py::getattr(rules, "by_class", py::bool_(false));
    if (!PyBool_Check(promise.ptr())) throw PolicyError(name_ + ": by_class must be True or False");
    by_class_ = promise.cast<bool>();
  }

  Memory start() const override {
    Memory memory;
    with_gil([&] {
      if (start_->is_none()) return;
      if (const auto fault = read_list(called(*start_, std::array{shown_->ptr()}), "the memory", memory))
        throw PolicyError(
            fmt::format("{}: {}; start must return a list of integers, such as [0]", name_, *fault));
    });
    return memory;
  }
  bool by_class() const override { return by_class_; }

  std::shared_ptr<TracedPolicy> traced(Tracer& tracer) const override {
    std::shared_ptr<TracedPolicy> functions;
    with_gil([&] { functions = traced_python(name_, *start_, *pack_, *describe_, instance_, tracer); });
    return functions;
  }

  bool ask_in_one_go(const std::function<void()>& questions) const override {
    with_gil(questions);
    return true;
  }

  Packing pack(Memory& memory, const Configuration& left, Size bin) const override {
    Memory counts;
    Memory next;
    with_gil([&] {
      Budget::check_watched();
      const std::array<py::object, 3> fresh{list_of(memory), list_of(left), py::int_(bin)};
      const py::object result =
          called(*pack_, std::array{shown_->ptr(), fresh[0].ptr(), fresh[1].ptr(), fresh[2].ptr()});
      std::optional<std::string> fault = "it did not return a pair";
      if (PyTuple_Check(result.ptr()) && PyTuple_GET_SIZE(result.ptr()) == 2)
        fault = read_list(PyTuple_GET_ITEM(result.ptr(), 0), "the packing", counts);
      if (!fault) fault = read_list(PyTuple_GET_ITEM(result.ptr(), 1), "the memory", next);
      if (fault)
        throw PolicyError(
            worded(name_, {memory, left, bin},
                   *fault + "; pack must return two lists of integers, such as [1, 0], memory"));
    });
    memory = std::move(next);
    return packing_of(counts);
  }

 private:
  static py::object called(const py::object& function, std::span<PyObject* const> arguments) {
    PyObject* const result = unless_finalizing(
        [&] { return PyObject_Vectorcall(function.ptr(), arguments.data(), arguments.size(), nullptr); });
    if (result == nullptr) throw py::error_already_set();
    return py::reinterpret_steal<py::object>(result);
  }

  std::string name_;
  Instance instance_;
  SharedObject describe_;
  SharedObject start_;
  SharedObject pack_;
  SharedObject shown_;
  bool by_class_ = false;
};

}  // namespace

api::PolicyMaker python_policy(std::string name, py::object rules, py::object describe) {
  return [name = std::move(name), rules = shared(std::move(rules)),
          describe = shared(std::move(describe))](const Instance& instance) {
    std::shared_ptr<const Policy> policy;
    with_gil([&] { policy = std::make_shared<PythonPolicy>(name, *rules, *describe, instance); });
    // A call costs far more than a step of the search.
    return under_contract(
        policy, instance,
        {.name = name, .word = std::bind_front(worded, name), .promise_one_in = 32, .witness_samples = 16});
  };
}

}  // namespace gridbound::python
