#pragma once

#include <optional>
#include <string_view>

#include "api/formats/notation.hpp"
#include "engine/model/budget.hpp"

namespace gridbound::api {

// The cells of a line of CSV, or of one with spaces between them, without quotes and empty cells at the end.
std::vector<std::string> cells_of(std::string_view line);

// The rows of a table whose header names a column of sizes, and perhaps one of counts; nothing if the text
// has no such header. Other columns, and titles above the header, are passed over. Throws InputError with the
// line.
std::optional<WrittenRuns> parse_table(std::string_view text, const Budget& budget);

}  // namespace gridbound::api
