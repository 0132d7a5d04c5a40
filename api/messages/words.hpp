#pragma once

#include <string>
#include <string_view>
#include <vector>

// Users' words: comparing them, and showing them in a message.
namespace gridbound::api {

// UTF-8 text, with ASCII in place of typographic minus signs and quotes, and of no-break spaces.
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
