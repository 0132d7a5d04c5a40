#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "api/batch/tasks.hpp"
#include "engine/model/ratio.hpp"

namespace gridbound::api {

enum class Status { kPending, kOk, kStopped, kFailed };
std::string status_name(Status status);

// What the table needs of a task's file.
struct Outcome {
  struct Result {
    std::string policy;
    std::optional<Rational> ratio;
    std::optional<bool> holds;
    std::optional<Rational> lower;
    std::optional<Rational> upper;
    std::optional<Rational> alg;
    std::optional<Rational> opt;
  };
  Status status = Status::kPending;
  std::vector<Result> results;
  std::string message;
};

// A batch's folder: one JSON file per task. Files appear whole, by renaming, so any number of processes may
// share it without locks.
class ResultFolder {
 public:
  explicit ResultFolder(std::filesystem::path path) : path_(std::move(path)) {}

  // Creates it if needed. Throws InputError if it cannot be written.
  void open() const;

  std::string table_path() const { return path_ / "results.csv"; }
  std::string certificate_path(const GridTask& task) const { return path_ / (task.name + ".cert.zst"); }

  // Pending if the file is missing, damaged or out of date. Throws InputError if a later version wrote it.
  Outcome read(const GridTask& task) const;
  Outcome write(const Grid& grid, const GridTask& task, Status status, const std::string& message,
                Json answer) const;

 private:
  std::string result_path(const GridTask& task) const { return path_ / (task.name + ".json"); }

  std::filesystem::path path_;
};

}  // namespace gridbound::api
