#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

#include "api/formats/errors.hpp"

namespace gridbound::api {

inline constexpr std::size_t kMaxTextBytes = std::size_t{64} << 20U;

// The one reader for files that people type; "-" is standard input. Throws InputError. It
// keeps to the budget that the thread watches, also while it waits for a pipe.
std::string read_text(const std::string& path);

// UTF-8 with "\n" line ends, from UTF-8, UTF-16 or Windows-1252, with or without a byte-order mark.
// Typographic minus signs and quotes, and no-break spaces, become their ASCII twins.
std::string decode_text(std::string_view bytes);

// The same replacements, for text that is already UTF-8.
std::string plain_punctuation(std::string_view text);

std::string lower_case(std::string_view text);
std::string_view trimmed(std::string_view text);

// A name in lower case, with hyphens between its words.
std::string canonical_name(std::string_view text);

// Users' text for a message: in quotes, shortened, and without control characters.
std::string quote(std::string_view text);

// "; did you mean 'x'?" for the nearest of `names`, or a list of them if none is near.
std::string suggestion(std::string_view name, const std::vector<std::string>& names);

}  // namespace gridbound::api
