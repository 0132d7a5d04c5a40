#pragma once

#include <string>

#include "engine/model/budget.hpp"

namespace gridbound::api {

// "sweeping at 5/4: 40%, about 12 s left, 310.2 MiB"
std::string progress_text(const Progress& progress, std::size_t memory);

}  // namespace gridbound::api
