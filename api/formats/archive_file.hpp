#pragma once

#include <string>

#include "adversaries/synthesis/archive.hpp"
#include "api/formats/sizes.hpp"
#include "engine/model/budget.hpp"

namespace gridbound::api {

// The trees of a hunt's archive, not yet proven again, and the items that it has ruled out.
struct StoredArchive {
  struct Entry {
    std::string ratio;
    std::string text;
  };
  std::vector<BatchTree> trees;
  std::vector<Entry> entries;  // the trees as they were stored
  std::set<std::string> spent;
  std::map<std::string, Rational> spent_at;
};

// Adds to `into`. Throws InputError if the file is not an archive.
void read_archive(const std::string& path, StoredArchive& into, const Budget& budget);

// `before` is what the file held, which the hunt was given first. An entry that did not compete in this hunt,
// because it is for other bins, sizes or algorithms, stays as it was.
void write_archive(const std::string& path, const Archive& archive,
                   const std::vector<StoredArchive::Entry>& before);

}  // namespace gridbound::api
