#pragma once

#include <optional>
#include <string>
#include <vector>

#include "api/formats/notation.hpp"
#include "engine/model/budget.hpp"

namespace gridbound::api {

struct ItemsFile {
  WrittenRuns items;
  std::optional<WrittenSize> capacity;
  std::vector<std::string> warnings;
};

// Reads a size per line, "size count" pairs, CSV with a header, or the layouts of BPPLIB and OR-Library. Of a
// file with several problems it reads the one with this name. Throws InputError with the line.
ItemsFile parse_items_file(std::string_view text, const std::optional<std::string>& problem,
                           const Budget& budget);

}  // namespace gridbound::api
