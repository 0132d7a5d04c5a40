#pragma once

#include <functional>
#include <optional>
#include <ostream>
#include <string>
#include <string_view>

#include "cli/options.hpp"

namespace gridbound::cli {

// Whether a file must reach the disk before it is put in place. Many small results that are checked when read
// need not.
enum class Durability { kSynced, kCached };

// Writes a file whole or not at all: beside its place first, then renamed. Throws InputError.
void write_file(const std::string& path, const std::function<void(std::ostream&)>& write,
                Durability durability = Durability::kSynced);
void write_file(const std::string& path, std::string_view content,
                Durability durability = Durability::kSynced);

// Throws InputError if write_file would fail at once.
void require_writable(const std::string& path);

// The flag's file, if given, after a check that it can be written, so that no search ends in vain.
std::optional<std::string> output_path(const Arguments& arguments, const std::string& flag);

// The text of errno.
std::string system_error_text();

}  // namespace gridbound::cli
