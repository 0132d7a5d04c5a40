#include "cli/checkpoint.hpp"

#include <filesystem>

#include "cli/input/numbers.hpp"
#include "cli/problem.hpp"
#include "cli/system/files.hpp"

namespace gridbound::cli {
namespace {

constexpr const char* kCheckpointFormat = "gridbound-checkpoint";
constexpr int kCheckpointVersion = 1;

}  // namespace

std::optional<Interval> read_checkpoint(const std::string& path, const Instance& instance) {
  if (std::error_code ignored; !std::filesystem::exists(path, ignored)) return std::nullopt;
  try {
    const nlohmann::json saved = nlohmann::json::parse(read_text(path));
    if (saved.at("format") == kCheckpointFormat) {
      if (saved.at("version") != kCheckpointVersion) throw InputError(quote(path) + " is of a later version");
      if (saved.at("instance") != nlohmann::json(instance_json(instance))) {
        throw InputError(quote(path) + " belongs to another instance");
      }
      const Interval proven{parse_fraction(saved.at("lower").get<std::string>()),
                            parse_fraction(saved.at("upper").get<std::string>())};
      const Interval trivial = trivial_interval(instance);
      if (trivial.lower <= proven.lower && proven.lower <= proven.upper && proven.upper <= trivial.upper)
        return proven;
    }
  } catch (const nlohmann::json::exception&) {
    // Reported below, like any other file that is not a checkpoint.
  }
  throw InputError(quote(path) + " is not a checkpoint, or is damaged");
}

void write_checkpoint(const std::string& path, const Instance& instance, const Interval& proven) {
  write_file(path, json_text({{"format", kCheckpointFormat},
                              {"version", kCheckpointVersion},
                              {"instance", instance_json(instance)},
                              {"lower", proven.lower.text()},
                              {"upper", proven.upper.text()}}));
}

}  // namespace gridbound::cli
