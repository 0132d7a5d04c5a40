#pragma once

#include <string>
#include <vector>

#include "api/views/problem.hpp"

namespace gridbound::api {

// Each policy's packing above OPT's, bin by bin and to scale. Throws InputError if that is too much to see.
void write_packing_plot(const std::string& path, const Problem& problem,
                        const std::vector<NamedReplay>& replays, const Budget& budget);

}  // namespace gridbound::api
