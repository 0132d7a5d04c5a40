#pragma once

#include <functional>
#include <optional>
#include <ostream>
#include <string>
#include <string_view>

#include "api/messages/errors.hpp"
#include "api/messages/words.hpp"
#include "engine/model/budget.hpp"

namespace gridbound::api {

// Whether a file must reach the disk before it is put in place. Many small results that are checked when read
// need not.
enum class Durability { kSynced, kCached };

// Writes a file whole or not at all: beside its place first, then renamed. Throws InputError, and, for a
// large file, Stopped at the end of the budget.
void write_file(const std::string& path, const std::function<void(std::ostream&)>& write,
                const Budget& budget, Durability durability = Durability::kSynced);
void write_file(const std::string& path, std::string_view content,
                Durability durability = Durability::kSynced);

// Throws InputError if write_file would fail at once.
void require_writable(const std::string& path);

// Whether writing the first would replace the second, under whatever names. Neither need exist.
bool same_file(const std::string& first, const std::string& second);

// The text of errno.
std::string system_error_text();

}  // namespace gridbound::api
