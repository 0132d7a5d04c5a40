#pragma once

#include "api/batch/folder.hpp"
#include "api/views/table.hpp"
#include "engine/model/budget.hpp"

namespace gridbound::api {

// One row per result, in the grid's order: its keys, then status, numerator, denominator and decimal.
Table results_table(const Grid& grid, const TaskList& list, const std::vector<Outcome>& outcomes,
                    const Budget& budget);

// Draws the ratio over the key with the most values, with a line for each combination of the others.
void write_results_plot(const std::string& path, const std::string& command, const Table& results,
                        const Budget& budget);

}  // namespace gridbound::api
