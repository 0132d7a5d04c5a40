#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

#include "engine/lp/rational.hpp"
#include "engine/model/ratio.hpp"

namespace gridbound::api {

// The first row holds the headings.
using Table = std::vector<std::vector<std::string>>;

// Columns lined up with spaces; those of whole numbers to the right.
std::string table_text(const Table& table);

// RFC 4180. A cell that a spreadsheet would run as a formula gets an apostrophe before it.
std::string csv_text(const Table& table);

// "5/4 = 1.25000"
std::string ratio_text(Ratio ratio);

// Characters, not bytes.
std::size_t display_width(std::string_view text);

std::string ratio_text(const Rational& ratio);

}  // namespace gridbound::api
