#include "api/formats/checkpoint.hpp"

#include <filesystem>

#include "api/formats/json.hpp"
#include "api/formats/numbers.hpp"
#include "api/formats/text.hpp"
#include "api/system/files.hpp"

namespace gridbound::api {
namespace {

constexpr const char* kCheckpointFormat = "gridbound-checkpoint";

}  // namespace

std::optional<Interval> read_checkpoint(const std::string& path, const Instance& instance,
                                        const Symbols& symbols, const Budget& budget) {
  if (std::error_code ignored; !std::filesystem::exists(path, ignored)) return std::nullopt;
  Json saved = read_stored(path, kCheckpointFormat, "a checkpoint", 1, budget);
  if (!same_content(saved["instance"], instance_json(instance, symbols)))
    throw InputError(quote(path) + " belongs to another instance");
  if (saved["lower"].is_string() && saved["upper"].is_string()) {
    const Interval proven{parse_fraction(saved["lower"].get<std::string>()),
                          parse_fraction(saved["upper"].get<std::string>())};
    const Interval trivial = trivial_interval(instance);
    if (trivial.lower <= proven.lower && proven.lower <= proven.upper && proven.upper <= trivial.upper)
      return proven;
  }
  throw InputError(quote(path) + " is not a checkpoint, or is damaged");
}

std::optional<Interval> overlap(const Interval& proven, const std::optional<Interval>& stored) {
  if (!stored) return proven;
  const Interval both{std::max(proven.lower, stored->lower), std::min(proven.upper, stored->upper)};
  return both.lower <= both.upper ? std::optional(both) : std::nullopt;
}

void write_checkpoint(const std::string& path, const Instance& instance, const Symbols& symbols,
                      const Interval& proven) {
  Json saved = stored_header(kCheckpointFormat);
  saved.update({{"instance", instance_json(instance, symbols)},
                {"lower", proven.lower.text()},
                {"upper", proven.upper.text()}});
  write_file(path, json_text(saved));
}

}  // namespace gridbound::api
