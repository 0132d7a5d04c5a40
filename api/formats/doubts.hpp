#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "engine/model/budget.hpp"
#include "engine/model/types.hpp"

namespace gridbound::api {

// Warnings about a list whose documented reading may not be the one that was meant. Each shows both readings
// and how to write them. Numbers above `largest` are not likely to be meant.
std::vector<std::string> doubts_about(std::string_view list, Size largest, const Budget& budget);

}  // namespace gridbound::api
