#pragma once

#include <string_view>
#include <tuple>
#include <vector>

#include "api/formats/sizes.hpp"
#include "engine/curve/proportions.hpp"
#include "engine/model/budget.hpp"

namespace gridbound::api {

// "(s/2 + l) x L". Before the sign x, the letters are counts; after it, they are sizes.
struct LinearRun {
  Amounts factors;
  WrittenSize size;
  auto owned() const { return std::tie(factors.small, factors.large, size); }
};

// Whether the list's first amount has a letter.
bool has_linear_amounts(std::string_view text);
// Entries are parted by commas, semicolons and lines. Throws InputError.
std::vector<LinearRun> parse_linear_runs(std::string_view text, const Budget& budget);

}  // namespace gridbound::api
