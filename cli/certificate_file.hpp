#pragma once

#include <functional>
#include <ostream>
#include <string>

#include "cli/options.hpp"

namespace gridbound::cli {

Option certificate_option();

// Writes the file whole, and compresses it if its name ends in .zst.
void write_certificate_file(const std::string& path, const std::function<void(std::ostream&)>& write);

}  // namespace gridbound::cli
