#pragma once

#include <nlohmann/json.hpp>

#include <string>

#include "api/formats/sizes.hpp"
#include "engine/model/budget.hpp"

namespace gridbound::api {

using Json = nlohmann::ordered_json;

// One line of JSON. Bytes that are not UTF-8, as in a file name, are replaced.
std::string json_text(const Json& json);

// A size or a cost in the user's units: an integer, or else a fraction as text.
Json number_json(Cost steps, const Symbols& symbols);
Json bins_json(const Bins& bins, const Symbols& symbols);

// It identifies checkpoints and the tasks of a batch, so a field that release 1.0.0 lacked appears only when
// it is not at its default.
Json instance_json(const Instance& instance, const Symbols& symbols);

// Throws Json::exception, also for nesting so deep that copying or printing it would overflow the stack.
Json parse_json(std::string_view text);

// A stored object of this format, up to the version `newest`. Throws InputError, calling the file `what`, if
// it is anything else.
Json read_stored(const std::string& path, const std::string& format, const std::string& what, int newest = 1,
                 const Budget& budget = Budget::of_thread());
Json stored_header(const std::string& format, int version = 1);

// Equal but for the order of keys.
bool same_content(const Json& a, const Json& b);

Json sorted_keys(const Json& json);

}  // namespace gridbound::api
