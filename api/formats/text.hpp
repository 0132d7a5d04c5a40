#pragma once

#include <cstddef>
#include <string>
#include <string_view>

#include "api/messages/errors.hpp"
#include "api/messages/words.hpp"
#include "engine/model/budget.hpp"

namespace gridbound::api {

inline constexpr std::size_t kMaxTextBytes = std::size_t{64} << 20U;

// The one reader for files that people type; "-" is standard input. Throws InputError. It
// keeps to the budget, also while it waits for a pipe.
std::string read_text(const std::string& path, const Budget& budget = Budget::of_thread());

// UTF-8 with "\n" line ends, from UTF-8, UTF-16 or Windows-1252, with or without a byte-order mark.
// Its punctuation is made plain.
std::string decode_text(std::string_view bytes);

}  // namespace gridbound::api
