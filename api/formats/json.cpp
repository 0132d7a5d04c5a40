#include "api/formats/json.hpp"

#include "api/formats/text.hpp"

#include <map>

namespace gridbound::api {

std::string json_text(const Json& json) {
  return json.dump(-1, ' ', false, Json::error_handler_t::replace) + '\n';
}

Json number_json(Cost steps, const Symbols& symbols) {
  const Ratio value(
      steps, Wide{symbols.units.per_one} * (symbols.units.epsilon ? symbols.s * symbols.units.per_s : 1));
  return value.denominator() == 1 ? Json(value.numerator()) : Json(value.text());
}

Json bins_json(const Bins& bins, const Symbols& symbols) {
  Json runs = Json::array();
  for (const Run& run : bins.runs()) runs.push_back({run.count, number_json(run.size, symbols)});
  return runs;
}

Json instance_json(const Instance& instance, const Symbols& symbols) {
  const auto size_json = [&](Size size) {
    return symbols.limit ? Json(size_text(size, symbols)) : number_json(size, symbols);
  };
  Json items = Json::array();
  for (std::size_t kind = 0; kind < instance.kinds(); ++kind)
    items.push_back({instance.counts()[kind], size_json(instance.sizes()[kind])});
  Json json{{"items", items},
            {"max_bin", size_json(instance.max_bin())},
            {"additive", number_json(instance.additive(), symbols)}};
  if (instance.min_bin() > 1) json["min_bin"] = size_json(instance.min_bin());
  if (symbols.units.per_one > 1 && !symbols.limit) json["step"] = number_json(1, symbols);
  return json;
}

Json parse_json(std::string_view text) {
  constexpr int kDeepest = 64;
  int depth = 0;
  bool quoted = false;
  for (std::size_t at = 0; at < text.size(); ++at) {
    if (text[at] == '"') quoted = !quoted;
    if (quoted) {
      at += text[at] == '\\' ? 1 : 0;
      continue;
    }
    depth += int{text[at] == '[' || text[at] == '{'} - int{text[at] == ']' || text[at] == '}'};
    if (depth > kDeepest) throw Json::parse_error::create(101, at, "it is nested too deeply", nullptr);
  }
  return Json::parse(text);
}

Json stored_header(const std::string& format, int version) {
  return {{"format", format}, {"version", version}};
}

Json read_stored(const std::string& path, const std::string& format, const std::string& what, int newest,
                 const Budget& budget) {
  Json saved;
  try {
    saved = parse_json(read_text(path, budget));
  } catch (const Json::exception&) {
    // It is refused below.
  }
  if (!saved.is_object() || saved["format"] != format || !saved["version"].is_number() ||
      saved["version"] < 1)
    throw InputError(quote(path) + " is not " + what + ", or is damaged");
  if (saved["version"] > newest) throw InputError(quote(path) + " is of a later version");
  return saved;
}

bool same_content(const Json& a, const Json& b) {
  return sorted_keys(a) == sorted_keys(b);
}

Json sorted_keys(const Json& json) {
  if (!json.is_object()) return json;
  std::map<std::string, const Json*> entries;
  for (const auto& [key, value] : json.items()) entries[key] = &value;
  Json sorted = Json::object();
  for (const auto& [key, value] : entries) sorted[key] = sorted_keys(*value);
  return sorted;
}

}  // namespace gridbound::api
