#include "api/batch/folder.hpp"

#include <fstream>

#include "api/formats/numbers.hpp"
#include "api/system/files.hpp"

namespace gridbound::api {
namespace {

namespace fs = std::filesystem;

constexpr const char* kFormat = "gridbound-result";
constexpr int kVersion = 1;

Outcome::Result result_of(const Json& json) {
  const auto number = [](const Json& object, const char* key) -> std::optional<Rational> {
    if (!object.contains(key) || object[key].is_null()) return std::nullopt;
    return parse_rational(object[key].is_string() ? object[key].get<std::string>() : object[key].dump());
  };
  const Json& costs = json.contains("line") ? json["line"] : json;
  Outcome::Result result{json.value("policy", ""), number(json, "ratio"), {},
                         number(json, "lower"),    number(json, "upper"), number(costs, "alg"),
                         number(costs, "opt")};
  if (json.contains("holds") && json.at("holds").is_boolean()) result.holds = json.at("holds").get<bool>();
  return result;
}

Outcome outcome_of(const Json& saved) {
  Outcome outcome{Status::kPending, {}, saved.value("message", "")};
  for (const Status status : {Status::kOk, Status::kStopped, Status::kFailed}) {
    if (saved.at("status") == status_name(status)) outcome.status = status;
  }
  const Json& answer = saved.at("answer");
  if (answer.contains("ratio")) outcome.results.push_back(result_of(answer));
  if (answer.contains("results")) {
    for (const Json& result : answer.at("results")) outcome.results.push_back(result_of(result));
  }
  return outcome;
}

}  // namespace

std::string status_name(Status status) {
  constexpr std::array kNames{"pending", "ok", "stopped", "failed"};
  return kNames.at(static_cast<std::size_t>(status));
}

void ResultFolder::open() const {
  std::error_code error;
  fs::create_directories(path_, error);
  if (error) throw InputError("cannot create " + quote(path_.string()) + ": " + error.message());
  require_writable(table_path());
}

Outcome ResultFolder::read(const GridTask& task) const {
  std::ifstream file(result_path(task));
  if (!file) return {};
  try {
    const Json saved = parse_json(std::string(std::istreambuf_iterator<char>(file), {}));
    if (saved.at("format") != kFormat) return {};
    if (saved.at("version") != kVersion)
      throw InputError(quote(result_path(task)) + " is of a later version");
    if (sorted_keys(saved.at("task")).dump() != task.identity ||
        saved.value("policy_digest", "") != task.policy_digest)
      return {};
    Outcome outcome = outcome_of(saved);
    std::error_code ignored;
    const bool lacks_certificate =
        task.certified && (!saved.contains("certificate") || !fs::exists(certificate_path(task), ignored));
    return outcome.status == Status::kOk && lacks_certificate ? Outcome() : outcome;
  } catch (const Json::exception&) {
    return {};
  }
}

Outcome ResultFolder::write(const Grid& grid, const GridTask& task, Status status, const std::string& message,
                            Json answer) const {
  Json saved{{"format", kFormat},
             {"version", kVersion},
             {"program_version", GRIDBOUND_VERSION},
             {"parameters", Json::object()}};
  const std::vector<std::string> values = grid.point(task.point);
  for (std::size_t at = 0; at < values.size(); ++at) saved["parameters"][grid.keys[at].name] = values[at];
  saved["task"] = Json::parse(task.identity);
  if (!task.policy_digest.empty()) saved["policy_digest"] = task.policy_digest;
  if (task.certified && status == Status::kOk)
    saved["certificate"] = fs::path(certificate_path(task)).filename();
  saved["status"] = status_name(status);
  if (!message.empty()) saved["message"] = message;
  saved["answer"] = std::move(answer);
  write_file(result_path(task), json_text(saved), Durability::kCached);
  return outcome_of(saved);
}

}  // namespace gridbound::api
