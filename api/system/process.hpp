#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "engine/model/budget.hpp"

namespace gridbound::api {

// Runs a program from PATH, with these words as they are, and returns its standard output.
// Throws InputError, with what it said, if it cannot start or fails.
std::string run_program(const std::vector<std::string>& command, std::string_view input,
                        const Budget& budget);

// Throws InputError, naming the Debian package, unless the program is on PATH.
void require_program(const std::string& program, const std::string& package);

}  // namespace gridbound::api
