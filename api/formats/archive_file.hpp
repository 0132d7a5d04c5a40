#pragma once

#include <string>

#include "adversaries/synthesis/archive.hpp"
#include "api/formats/sizes.hpp"

namespace gridbound::api {

// The trees of a hunt's archive, not yet proven again, and the items that it has ruled out.
struct StoredArchive {
  std::vector<BatchTree> trees;
  std::set<std::string> spent;
};

// Adds to `into`. Throws InputError if the file is not an archive.
void read_archive(const std::string& path, StoredArchive& into);
void write_archive(const std::string& path, const Archive& archive);

}  // namespace gridbound::api
