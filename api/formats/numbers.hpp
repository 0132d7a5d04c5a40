#pragma once

#include <chrono>
#include <cstddef>
#include <cstdint>
#include <string_view>

#include "engine/lp/rational.hpp"
#include "engine/model/ratio.hpp"

namespace gridbound::api {

// Each throws an InputError that says what was expected.

std::int64_t parse_integer(std::string_view text, std::int64_t least, std::int64_t most);
// "3", "3/2" or "1.5"; never negative.
Ratio parse_fraction(std::string_view text);
Rational parse_amount(std::string_view text);  // the same, but its terms may pass 18 digits
// "4G", "512M", "1.5GiB"; a bare number is bytes.
std::size_t parse_memory(std::string_view text);
// "90s", "5m", "2h", "250ms"; a bare number is seconds.
std::chrono::milliseconds parse_duration(std::string_view text);

// "p/q" of any length, as Gridbound writes it.
Rational parse_rational(const std::string& text);

}  // namespace gridbound::api
