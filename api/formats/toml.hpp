#pragma once

#include <toml++/toml.h>

#include <string>
#include <vector>

#include "api/formats/text.hpp"

namespace gridbound::api {

// Parses text from read_text, and checks that its version is from 1 to `latest`. Throws InputError with the
// line.
toml::table parse_toml(const std::string& text, int latest = 1);
// 1 if it has none, and 0 if it is no version.
std::int64_t version_of(const toml::table& table);

std::string line_of(const toml::node& node);  // "line 3"

// A table's entries in the order written, under the names in `known`. Case, and "_" for "-", do not matter.
// Throws InputError for an unknown or repeated key.
using Entries = std::vector<std::pair<std::string, const toml::node*>>;
Entries entries_of(const toml::table& table, const std::vector<std::string>& known);

// Null if there is no such entry.
const toml::node* find_entry(const Entries& entries, std::string_view name);

// A string, a number or a boolean, as it would be typed after a flag. Throws InputError for anything else.
std::string scalar_text(const toml::node& node);

// Throws InputError, with the last line of `text`, if there is no such entry.
const toml::node& required_entry(const Entries& entries, std::string_view name, const std::string& text);

}  // namespace gridbound::api
