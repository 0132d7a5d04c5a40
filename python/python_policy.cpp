#include "python/python_policy.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>
#include <pybind11/stl.h>

#include "engine/policies/class_promise.hpp"
#include "engine/policies/memory_table.hpp"
#include "engine/policies/player.hpp"

namespace gridbound::python {
namespace {

namespace py = pybind11;

// It may be released on any thread.
using SharedObject = std::shared_ptr<py::object>;

SharedObject shared(py::object object) {
  return {new py::object(std::move(object)), [](const py::object* held) {
            const py::gil_scoped_acquire gil;
            delete held;
          }};
}

template <class Numbers>
py::object list_of(const Numbers& numbers) {
  auto list = py::reinterpret_steal<py::object>(PyList_New(std::ssize(numbers)));
  if (!list) throw py::error_already_set();
  for (Py_ssize_t at = 0; at < std::ssize(numbers); ++at)
    PyList_SET_ITEM(list.ptr(), at, PyLong_FromLongLong(numbers[at]));
  return list;
}

// Appends the integers of a list or a tuple, or says what is wrong with it.
std::optional<std::string> read_list(PyObject* list, const char* what, Memory& into) {
  if (!PyList_Check(list) && !PyTuple_Check(list))
    return fmt::format("{} is of type {}, not a list", what, Py_TYPE(list)->tp_name);
  if (PySequence_Fast_GET_SIZE(list) > 1'000) return fmt::format("{} has more than 1000 entries", what);
  for (Py_ssize_t at = 0; at < PySequence_Fast_GET_SIZE(list); ++at) {
    PyObject* const entry = PySequence_Fast_GET_ITEM(list, at);
    into.push_back(PyLong_AsLongLong(entry));
    if (into.back() != -1 || PyErr_Occurred() == nullptr) continue;
    PyErr_Clear();
    return fmt::format("entry {} of {} is of type {}, not an integer of 64 bits", at, what,
                       Py_TYPE(entry)->tp_name);
  }
  return std::nullopt;
}

// The GIL guards the cache, so each question reaches Python once.
class PythonPolicy final : public Policy {
 public:
  PythonPolicy(std::string name, const py::object& rules, const py::object& describe, Instance instance)
      : name_(std::move(name)),
        instance_(std::move(instance)),
        pack_(shared(rules.attr("pack"))),
        shown_(shared(describe(instance_.sizes(), list_of(instance_.counts()), instance_.max_bin(),
                               instance_.min_bin()))) {
    const py::object promise = py::getattr(rules, "by_class", py::bool_(false));
    if (!PyBool_Check(promise.ptr())) throw PolicyError(name_ + ": by_class must be True or False");
    // A call costs far more than a step of the search, so whole classes are tested only on small instances.
    Wide questions = instance_.max_bin();
    for (const Count count : instance_.counts())
      questions = std::min<Wide>(questions * (count + 1), kCheapCalls + 1);
    if (promise.cast<bool>())
      promise_.emplace(instance_, questions <= kCheapCalls ? 4 * kCheapCalls : 0,
                       questions <= kCheapCalls ? 1 : kSampleOneIn);
    if (!py::hasattr(rules, "start")) return;
    if (const auto fault = read_list(rules.attr("start")(*shown_).ptr(), "the memory", start_)) {
      throw PolicyError(
          fmt::format("{}: {}; start must return a list of integers, such as [0]", name_, *fault));
    }
  }

  Memory start() const override { return start_; }
  bool by_class() const override { return promise_.has_value(); }
  bool rests_on_promise() const override { return promise_ && promise_->sampled(); }

  bool ask_in_one_go(const std::function<void()>& questions) const override {
    const py::gil_scoped_acquire gil;
    questions();
    return true;
  }

  Packing pack(Memory& memory, const Configuration& left, Size bin) const override {
    std::optional<py::gil_scoped_acquire> gil;
    if (PyGILState_Check() == 0) gil.emplace();
    const std::uint32_t answer = answer_to(memory, left, bin);
    test(memory, left, bin, answer, 1);
    Memory both;
    answers_.read(answer, both);
    memory.assign(both.begin() + std::ssize(left), both.end());
    return {both.begin(), both.begin() + std::ssize(left)};
  }

  void test_promise(const Memory& memory, const Configuration& left, Size bin) const override {
    const py::gil_scoped_acquire gil;
    test(memory, left, bin, answer_to(memory, left, bin), kWitnessSamples);
  }

 private:
  static constexpr std::int64_t kCheapCalls = 500'000;
  static constexpr std::uint64_t kSampleOneIn = 32;
  static constexpr Size kWitnessSamples = 16;

  void test(const Memory& memory, const Configuration& left, Size bin, std::uint32_t answer,
            Size samples) const {
    if (!promise_ || (samples == 1 && promise_->passes_over(memory, left, bin))) return;
    const auto agrees = [&](Size other) { return answer_to(memory, left, other) == answer; };
    if (const auto other = promise_->counterexample(memory, left, bin, samples, agrees))
      blame(ClassPromise::broken_text(bin, *other), memory, left, *other);
  }

  [[noreturn]] void blame(const std::string& fault, const Memory& memory, const Configuration& left,
                          Size bin) const {
    throw PolicyError(fmt::format("{}: {}\n  on a bin of size {}, with [{}] left and the memory [{}]", name_,
                                  fault, bin, fmt::join(left, ", "), fmt::join(memory, ", ")));
  }

  // Questions with as many items left share a table, which keeps the tables in the processor's cache.
  std::uint32_t answer_to(const Memory& memory, const Configuration& left, Size bin) const {
    question_.assign(memory.begin(), memory.end());
    question_.insert(question_.end(), left.begin(), left.end());
    question_.push_back(bin);
    Asked& asked = asked_[item_count(left)];
    const std::uint32_t id = asked.questions.intern(question_, memory_);
    if (id == asked.answers.size()) asked.answers.push_back(kNotYet);
    if (asked.answers[id] == kNotYet) {
      const std::uint32_t answer = call(memory, left, bin);
      asked.answers[id] = answer;
    }
    return asked.answers[id];
  }

  std::uint32_t call(const Memory& memory, const Configuration& left, Size bin) const {
    if (++calls_ % 16 == 1) Budget::check_watched(memory_.bytes());
    const std::array<py::object, 3> fresh{list_of(memory), list_of(left), py::int_(bin)};
    const std::array arguments{shown_->ptr(), fresh[0].ptr(), fresh[1].ptr(), fresh[2].ptr()};
    const auto result = py::reinterpret_steal<py::object>(
        PyObject_Vectorcall(pack_->ptr(), arguments.data(), arguments.size(), nullptr));
    if (!result) throw py::error_already_set();
    Memory both;
    std::optional<std::string> fault = "it did not return a pair";
    if (PyTuple_Check(result.ptr()) && PyTuple_GET_SIZE(result.ptr()) == 2)
      fault = read_list(PyTuple_GET_ITEM(result.ptr(), 0), "the packing", both);
    Packing packing;
    for (const std::int64_t count : both)
      packing.push_back(static_cast<Count>(std::clamp<std::int64_t>(count, -1, kMaxItems + 1)));
    if (!fault) fault = read_list(PyTuple_GET_ITEM(result.ptr(), 1), "the memory", both);
    if (fault)
      blame(*fault + "; pack must return two lists of integers, such as [1, 0], memory", memory, left, bin);
    try {
      require_thrifty(instance_, left, bin, packing);
    } catch (const PolicyError& error) {
      blame(error.what(), memory, left, bin);
    }
    return answers_.intern(both, memory_);
  }

  static constexpr std::uint32_t kNotYet = ~std::uint32_t{0};
  struct Asked {
    MemoryTable questions;
    std::vector<std::uint32_t> answers;
  };

  std::string name_;
  Instance instance_;
  SharedObject pack_;
  SharedObject shown_;
  Memory start_;
  std::optional<ClassPromise> promise_;
  mutable Budget unlimited_;
  mutable Reservation memory_{unlimited_};
  mutable std::unordered_map<Count, Asked> asked_;
  mutable MemoryTable answers_;  // a packing, then a memory
  mutable Memory question_;
  mutable std::uint64_t calls_ = 0;
};

}  // namespace

api::PolicyMaker python_policy(std::string name, py::object rules, py::object describe) {
  return [name = std::move(name), rules = shared(std::move(rules)),
          describe = shared(std::move(describe))](const Instance& instance) {
    const py::gil_scoped_acquire gil;
    return std::make_unique<PythonPolicy>(name, *rules, *describe, instance);
  };
}

}  // namespace gridbound::python
