#pragma once

#include <string>

#include "cli/command.hpp"

namespace gridbound::cli {

// Both are wrapped to the terminal's width.
std::string overview_help();
std::string command_help(const Command& command);

// "-s, --small N"
std::string option_synopsis(const Option& option);

}  // namespace gridbound::cli
