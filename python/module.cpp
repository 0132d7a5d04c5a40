// The compiled half of the module: fields go in, and a report comes out. python/gridbound has the rest.
#include <pybind11/pybind11.h>
#include <pybind11/stl.h>

#include <future>
#include <mutex>

#include "api/commands/check.hpp"
#include "api/commands/ratio.hpp"
#include "api/request/command.hpp"
#include "api/request/problem.hpp"
#include "api/views/progress.hpp"
#include "python/finalizing.hpp"
#include "python/python_policy.hpp"
#include "python/python_tracing.hpp"

namespace gridbound::python {
namespace {

namespace py = pybind11;
using Fields = std::vector<std::pair<std::string, std::string>>;

std::string in_keywords(const std::string& message) {
  return api::worded(message, [](std::string name) {
    std::ranges::replace(name, '-', '_');
    return name == "from" ? "from_" : name;
  });
}

// A file's name need not be UTF-8.
py::str text_of(const std::string& bytes) {
  return py::reinterpret_steal<py::str>(PyUnicode_DecodeUTF8(bytes.data(), std::ssize(bytes), "replace"));
}

api::Arguments arguments_of(const Fields& fields) {
  api::Arguments arguments;
  for (const auto& [name, value] : fields)
    name.empty() ? arguments.add_operand(value) : arguments.add(name, value);
  return arguments;
}

// Lines from the searching threads, which the calling thread passes on.
class Mailbox {
 public:
  void post(const char* kind, const std::string& line) {
    const std::scoped_lock lock(mutex_);
    lines_.emplace_back(kind, line);
  }
  void deliver(const py::function& tell) {
    std::unique_lock lock(mutex_);
    const Fields lines = std::exchange(lines_, {});
    lock.unlock();
    for (const auto& [kind, line] : lines) tell(kind, text_of(line));
  }

 private:
  std::mutex mutex_;
  Fields lines_;
};

// The work runs on a thread of its own, because only this one sees signals. Returns whether Ctrl-C came.
bool supervise(const api::Arguments& arguments, Limits limits, Mailbox& mailbox, const py::function& tell,
               const std::function<void(Budget&)>& work) {
  using namespace std::chrono_literals;
  std::atomic<bool> interrupt{false};
  limits.interrupt = &interrupt;
  Budget budget(limits);
  std::future<void> running =
      std::async(std::launch::async, [&] { api::with_threads(arguments, [&] { work(budget); }); });
  std::optional<py::error_already_set> raised;
  for (int turn = 1, done = 0; done == 0; ++turn) {
    PyThreadState* const without_gil = PyEval_SaveThread();
    done = running.wait_for(50ms) == std::future_status::ready ? 1 : 0;
    unless_finalizing([&] { PyEval_RestoreThread(without_gil); });
    try {
      if (PyErr_CheckSignals() != 0) throw py::error_already_set();
      mailbox.deliver(tell);
      if (done == 0 && turn % 6 == 0)
        tell("progress", text_of(api::progress_text(budget.progress(), budget.memory_used())));
    } catch (const py::error_already_set& error) {
      raised = error;
      interrupt = true;
    }
  }
  if (raised && !raised->matches(PyExc_KeyboardInterrupt)) throw py::error_already_set(*raised);
  running.get();
  return raised.has_value();
}

py::tuple summary_of(const api::Report& report, bool interrupted) {
  py::list notes;
  for (const std::string& note : report.notes) notes.append(text_of(in_keywords(note)));
  return py::make_tuple(api::json_text(report.json), text_of(report.text), static_cast<int>(report.exit),
                        notes, interrupted);
}

py::tuple run(const std::string& name, const Fields& fields, const py::dict& policies,
              const py::object& describe, const std::string& program, const py::function& tell) {
  const api::Command& command = api::find_command(name);
  api::Arguments arguments = arguments_of(fields);
  Mailbox mailbox;
  arguments.program = program;
  arguments.on_warning = [&](const std::string& warning) { mailbox.post("warning", in_keywords(warning)); };
  arguments.on_print = [&](const std::string& line) { mailbox.post("print", line); };
  for (const auto& [key, rules] : policies) {
    arguments.own_policies[key.cast<std::string>()] =
        python_policy(key.cast<std::string>(), py::reinterpret_borrow<py::object>(rules), describe);
  }
  api::Report report;
  const bool interrupted =
      supervise(arguments, api::read_limits(command, arguments), mailbox, tell, [&](Budget& budget) {
        report = api::execute(command, arguments, budget);
        report.write_files(budget);
      });
  return summary_of(report, interrupted);
}

py::tuple check(const Fields& fields, const py::function& tell) {
  const api::Arguments arguments = arguments_of(fields);
  Mailbox mailbox;
  api::Report report;
  const bool interrupted =
      supervise(arguments, api::read_limits(api::Command{}, arguments), mailbox, tell, [&](Budget& budget) {
        report = api::report_of(api::run(api::CheckRequest{arguments.only_operand("a certificate")}, budget));
      });
  return summary_of(report, interrupted);
}

// At every scale if the sizes have an S that is not given, and can be read so.
api::Problem problem_of(const api::WrittenProblem& written) {
  if (written.units.epsilon) return written.at_every_scale();
  api::Problem at_one_s = written.on_one_instance();
  try {
    return written.at_every_scale();
  } catch (const InputError&) {
    return at_one_s;
  }
}

std::string instance(const Fields& fields) {
  api::Arguments arguments = arguments_of(fields);
  arguments.use_fallbacks(api::problem_options());
  const api::Problem problem = problem_of(api::read_written_problem(arguments));
  const auto size_json = [&](Size size) {
    const api::Symbols& symbols = problem.symbols;
    return symbols.limit ? api::Json(symbols.units.text(api::yardstick_of(problem).affine(size)))
                         : api::number_json(size, symbols);
  };
  const Instance& items = problem.instance;
  api::Json json{{"counts", items.counts()},
                 {"max_bin", size_json(items.max_bin())},
                 {"min_bin", items.min_bin() > 1 ? size_json(items.min_bin()) : api::Json()},
                 {"additive", items.additive() > 0 ? size_json(items.additive()) : api::Json(0)}};
  for (const Size size : items.sizes()) json["sizes"].push_back(size_json(size));
  return api::json_text(json);
}

// By command and field: its help.
std::map<std::string, std::map<std::string, std::string>> options() {
  std::map<std::string, std::map<std::string, std::string>> all;
  for (const api::Command& command : api::commands()) {
    for (const api::Option& option : command.options + api::budget_options())
      all[command.name][option.name] =
          option.help + (option.fallback.empty() ? "" : " (default: " + option.fallback + ')');
  }
  return all;
}

}  // namespace
}  // namespace gridbound::python

PYBIND11_MODULE(_core, module) {
  namespace python = gridbound::python;
  module.attr("version") = GRIDBOUND_VERSION;
  python::define_traced_numbers(module);
  module.def("run", python::run);
  module.def("check", python::check);
  module.def("instance", python::instance);
  module.def("options", python::options);
  pybind11::register_local_exception_translator(
      [](std::exception_ptr raised) {  // NOLINT(performance-unnecessary-value-param)
        try {
          std::rethrow_exception(std::move(raised));
        } catch (const gridbound::InputError& error) {
          PyErr_SetObject(PyExc_ValueError,
                          python::text_of(python::in_keywords(gridbound::api::message_of(error))).ptr());
        }
      });
}
