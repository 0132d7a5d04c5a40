#pragma once

#include <string>

namespace gridbound::cli {

// Both come from the commands' declarations.
std::string man_page();
std::string bash_completion();

}  // namespace gridbound::cli
