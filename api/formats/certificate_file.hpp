#pragma once

#include <functional>
#include <ostream>
#include <string>

#include "engine/model/budget.hpp"

namespace gridbound::api {

// Writes the file whole, and compresses it if its name ends in .zst. Throws InputError.
void write_certificate_file(const std::string& path, const std::function<void(std::ostream&)>& write,
                            const Budget& budget = Budget::of_thread());

}  // namespace gridbound::api
