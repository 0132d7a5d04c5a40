#pragma once

#include <vector>

#include "api/batch/folder.hpp"

namespace gridbound::api {

// Runs the tasks with these indices, in order, on all threads of the arena and within one budget, and puts
// each outcome in the folder and in `outcomes`. Throws Stopped at the end of the budget, and InputError if a
// result cannot be written; the tasks that are left then stay as they were.
void run_tasks(const Grid& grid, const std::vector<GridTask>& tasks, const std::vector<std::size_t>& chosen,
               const ResultFolder& folder, std::vector<Outcome>& outcomes, Budget& budget);

}  // namespace gridbound::api
