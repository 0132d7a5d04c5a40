#include <fmt/format.h>

#include "api/batch/batch.hpp"

namespace gridbound::api {
namespace {

constexpr std::array kStatuses{Status::kOk, Status::kStopped, Status::kFailed, Status::kPending};

}  // namespace

std::string text_of(const BatchResult& result) {
  std::string text = fmt::format("{} tasks", result.tasks);
  for (const Status status : kStatuses) {
    if (result.counts.contains(status))
      text += fmt::format(", {} {}", result.counts.at(status), status_name(status));
  }
  return text + fmt::format("; {} were done before{}.\nThe table is {}\n", result.already_done,
                            result.already_done > 0 ? ", and are copied from their files unchecked" : "",
                            result.table_path);
}

Json json_of(const BatchResult& result) {
  Json json{{"tasks", result.tasks}};
  for (const Status status : kStatuses)
    json[status_name(status)] = result.counts.contains(status) ? result.counts.at(status) : 0;
  json.update({{"already_done", result.already_done}, {"table", result.table_path}});
  return json;
}

}  // namespace gridbound::api
