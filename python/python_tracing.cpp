#include "python/python_tracing.hpp"

#include <fmt/format.h>
#include <pybind11/stl.h>

#include "python/finalizing.hpp"

namespace gridbound::python {
namespace {

namespace py = pybind11;

// A function may keep one for longer than its tracer lives.
struct TracedCount {
  TracedNumber number;
  std::weak_ptr<Tracer> held;

  Tracer& tracer() const {
    if (held.expired())
      throw UnreadableError("a number from an earlier call was kept; keep all state in the memory");
    return *held.lock();
  }
  // Whole constants are plain.
  py::object like(TracedNumber other) const {
    const std::optional<Ratio> plain = other.constant();
    return plain && plain->denominator() == 1 ? py::int_(plain->numerator())
                                              : py::cast(TracedCount{std::move(other), held});
  }
};

std::optional<TracedNumber> traced_number_of(py::handle value) {
  if (py::isinstance<TracedCount>(value)) return value.cast<const TracedCount&>().number;
  if (PyFloat_Check(value.ptr())) return Tracer::from_float(value.cast<double>());
  if (!py::hasattr(value, "denominator")) return std::nullopt;
  try {
    return TracedNumber::of(
        {value.attr("numerator").cast<std::int64_t>(), value.attr("denominator").cast<std::int64_t>()});
  } catch (const py::cast_error&) {
    throw UnreadableError("it uses the counts with a number of more than 64 bits");
  }
}

class TracedPython final : public TracedPolicy {
 public:
  TracedPython(std::string name, py::object start, py::object pack, py::object describe, Instance instance,
               Tracer& tracer)
      : name_(std::move(name)),
        start_(std::move(start)),
        pack_(std::move(pack)),
        describe_(std::move(describe)),
        instance_(std::move(instance)),
        tracer_(&tracer, [](const Tracer* /*borrowed*/) {}) {
    if (const py::object code = py::getattr(pack_, "__code__", py::none()); !code.is_none())
      place_ = fmt::format("{}:{}", py::str(code.attr("co_filename")).cast<std::string>(),
                           code.attr("co_firstlineno").cast<int>());
  }

  Numbers start(const Numbers& counts) override {
    Numbers memory;
    run([&] {
      memory = start_.is_none() ? Numbers() : numbers_of(called(start_, py::make_tuple(shown(counts))));
    });
    return memory;
  }

  Answer pack(const Numbers& counts, const Numbers& memory, const Numbers& left, Size bin) override {
    Answer answer;
    run([&] {
      const py::tuple result =
          called(pack_, py::make_tuple(shown(counts), list_of(memory), list_of(left), bin));
      answer = {numbers_of(result[0]), numbers_of(result[1])};
    });
    return answer;
  }

  std::string place() const override { return place_; }

 private:
  static py::object called(const py::object& function, const py::tuple& arguments) {
    PyObject* const result =
        unless_finalizing([&] { return PyObject_CallObject(function.ptr(), arguments.ptr()); });
    if (result == nullptr) throw py::error_already_set();
    return py::reinterpret_steal<py::object>(result);
  }

  // An error is placed at the innermost line that ran.
  template <class Work>
  void run(Work work) const {
    with_gil([&] {
      try {
        work();
      } catch (const py::error_already_set& error) {
        if (!error.matches(PyExc_Exception)) throw;
        std::string where = place_;
        if (error.trace()) {
          const py::object frame =
              py::module_::import("traceback").attr("extract_tb")(error.trace())[py::int_(-1)];
          where = py::str(frame.attr("line").is_none() || py::len(frame.attr("line")) == 0
                              ? "{0.filename}:{0.lineno}"
                              : "{0.filename}:{0.lineno}: in `{0.line}`")
                      .format(frame);
        }
        throw UnreadableError(where + ": " + py::str(error.value()).cast<std::string>());
      }
    });
  }

  py::list list_of(const Numbers& numbers) const {
    py::list list;
    for (const TracedNumber& number : numbers) list.append(TracedCount{{}, tracer_}.like(number));
    return list;
  }

  py::object shown(const Numbers& counts) const {
    return describe_(instance_.sizes(), list_of(counts), instance_.max_bin(), instance_.min_bin());
  }

  Numbers numbers_of(py::handle list) const {
    constexpr std::size_t kLongest = 1'000;
    Numbers numbers;
    for (const py::handle entry : list) {
      const std::optional<TracedNumber> number = traced_number_of(entry);
      if (!number || numbers.size() == kLongest)
        throw UnreadableError(place_ + ": it does not return lists of numbers");
      numbers.push_back(*number);
    }
    return numbers;
  }

  std::string name_;
  std::string place_ = name_;
  py::object start_;
  py::object pack_;
  py::object describe_;
  Instance instance_;
  std::shared_ptr<Tracer> tracer_;
};

}  // namespace

void define_traced_numbers(py::module_& module) {
  using Number = const TracedNumber&;
  using Operation = py::object (*)(const TracedCount&, Number, Number);
  py::class_<TracedCount> type(module, "Count",
                               "A count, or a sum of multiples of counts, while ratio reads a policy.");
  // Python's own errors show the name. The type is no part of the module's interface.
  module.attr("_Count") = type;
  py::delattr(module, "Count");
  const auto define = [&](const std::string& name, const std::string& mirrored, Operation operation) {
    for (const bool mirrors : {false, true}) {
      type.def(("__" + (mirrors ? mirrored : name) + "__").c_str(), [=](const TracedCount& self,
                                                                        py::handle other) {
        const std::optional<TracedNumber> number = traced_number_of(other);
        if (!number) return py::reinterpret_borrow<py::object>(Py_NotImplemented);
        return mirrors ? operation(self, *number, self.number) : operation(self, self.number, *number);
      });
    }
  };
  using Self = const TracedCount&;
  define("add", "radd", [](Self self, Number a, Number b) { return self.like(Tracer::sum(a, b)); });
  define("sub", "rsub", [](Self self, Number a, Number b) { return self.like(Tracer::difference(a, b)); });
  define("mul", "rmul", [](Self self, Number a, Number b) { return self.like(Tracer::product(a, b)); });
  define("truediv", "rtruediv",
         [](Self self, Number a, Number b) { return self.like(self.tracer().quotient(a, b)); });
  define("floordiv", "rfloordiv", [](Self self, Number a, Number b) {
    return self.like(self.tracer().floor(self.tracer().quotient(a, b)));
  });
  define("mod", "rmod",
         [](Self self, Number a, Number b) { return self.like(self.tracer().remainder(a, b)); });
  define("divmod", "rdivmod", [](Self self, Number a, Number b) -> py::object {
    return py::make_tuple(self.like(self.tracer().floor(self.tracer().quotient(a, b))),
                          self.like(self.tracer().remainder(a, b)));
  });
  define("le", "ge",
         [](Self self, Number a, Number b) -> py::object { return py::bool_(self.tracer().at_most(a, b)); });
  define("lt", "gt",
         [](Self self, Number a, Number b) -> py::object { return py::bool_(!self.tracer().at_most(b, a)); });
  const auto equals = [](Self self, Number other) {
    return self.tracer().at_most(self.number, other) && self.tracer().at_most(other, self.number);
  };
  const auto negative = [](Number number) { return Tracer::difference({}, number); };
  const auto whole = [](Self self) { return self.tracer().whole_value(self.number); };
  type.def("__eq__",
           [=](Self self, py::handle other) {
             const std::optional<TracedNumber> number = traced_number_of(other);
             return number && equals(self, *number);
           })
      .def("__bool__", [=](Self self) { return !equals(self, {}); })
      .def("__pos__", [](Self self) { return self; })
      .def("__neg__", [=](Self self) { return self.like(negative(self.number)); })
      .def("__abs__",
           [=](Self self) {
             return self.like(self.tracer().at_most({}, self.number) ? self.number : negative(self.number));
           })
      .def("__floor__", [](Self self) { return self.like(self.tracer().floor(self.number)); })
      .def("__ceil__",
           [=](Self self) { return self.like(negative(self.tracer().floor(negative(self.number)))); })
      .def("__index__", whole)
      .def("__hash__", whole)
      .def("__repr__",
           [](Self self) { return self.held.expired() ? "count" : self.tracer().text(self.number); });
}

std::shared_ptr<TracedPolicy> traced_python(std::string name, py::object start, py::object pack,
                                            py::object describe, const Instance& instance, Tracer& tracer) {
  return {new TracedPython(std::move(name), std::move(start), std::move(pack), std::move(describe), instance,
                           tracer),
          [](const TracedPython* held) { with_gil([&] { delete held; }); }};
}

}  // namespace gridbound::python
