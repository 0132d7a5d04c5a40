#pragma once

#include <string>

#include "api/request/command.hpp"

namespace gridbound::cli {

// Both are wrapped to the terminal's width.
std::string overview_help();
std::string command_help(const api::Command& command);

// "-s, --small N"
std::string option_synopsis(const api::Option& option);

std::size_t terminal_width();

// With its default.
std::string option_help(const api::Option& option);

}  // namespace gridbound::cli
