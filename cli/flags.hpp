#pragma once

#include <string>
#include <vector>

#include "api/request/command.hpp"

namespace gridbound::cli {

// The flags that every command takes, the budgets included.
const api::Options& common_options();

// Throws InputError for an unknown, repeated or incomplete flag.
api::Arguments parse_flags(const std::vector<std::string>& words, const api::Options& options);

// "--memory", or "-s/--small" for the three flags that are mostly typed short.
std::string flag_name(const std::string& field);

}  // namespace gridbound::cli
