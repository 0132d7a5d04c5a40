#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "api/formats/json.hpp"
#include "api/system/files.hpp"
#include "engine/model/budget.hpp"

namespace gridbound::api {

enum class Exit { kDone = 0, kRefuted = 1, kBadInput = 2, kStopped = 3, kInternalError = 70 };

// A result in the form that every caller takes: its views, and the files that were asked for. The answer is
// shown before any file is written, so a failed write loses nothing.
struct Report {
  struct File {
    std::string field;
    std::function<void()> write;
    std::function<void(const Budget&)> write_within = {};  // the same, for a file that may take long
  };

  Json json = Json::object();
  std::string text;
  Exit exit = Exit::kDone;
  std::vector<std::string> notes;  // may name fields
  std::vector<File> files;
  bool budget_spent = false;

  // Records that a budget or a signal ended the run.
  void mark_stopped(const std::optional<Stopped>& stopped);
  // Calls write(path) later, if there is a path.
  void add_file(const std::string& field, const std::optional<std::string>& path,
                const std::function<void(const std::string&)>& write);
  void add_file(const std::string& field, const std::optional<std::string>& path,
                const std::function<void(const std::string&, const Budget&)>& write);
  // The same for a file whose text is made from the result.
  template <class Result>
  void add_text(const std::string& field, const std::optional<std::string>& path,
                const std::shared_ptr<Result>& result,
                std::string (*make)(const std::remove_const_t<Result>&)) {
    add_file(field, path, [=](const std::string& to) { write_file(to, make(*result)); });
  }
  template <class Result>
  void add_plot(const std::optional<std::string>& path, const std::shared_ptr<Result>& result) {
    add_file("plot", path,
             [=](const std::string& to, const Budget& budget) { write_plot(to, *result, budget); });
  }
  template <class Result>
  void add_certificate(const std::optional<std::string>& path, const std::shared_ptr<Result>& result) {
    add_file("certificate", path,
             [=](const std::string& to, const Budget& budget) { write_certificate(to, *result, budget); });
  }
  template <class Result>
  void add_coq(const std::optional<std::string>& path, const std::shared_ptr<Result>& result) {
    add_file("coq", path,
             [=](const std::string& to, const Budget& budget) { write_coq_theorem(to, *result, budget); });
  }
  // For saving progress: a failed write is noted once, and does not end the search.
  void attempt(const std::string& field, const std::function<void()>& write);
  // Within the budget or, once that is spent, within half a second. What goes wrong is added to the notes.
  void write_files(const Budget& budget);
};

template <class Result>
Report report_of(const Result& result, std::vector<std::string> notes = {}) {
  Report report{json_of(result), text_of(result), Exit::kDone, std::move(notes)};
  report.mark_stopped(result.stopped);
  return report;
}

}  // namespace gridbound::api
