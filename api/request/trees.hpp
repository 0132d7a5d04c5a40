#pragma once

#include "api/formats/tree_file.hpp"
#include "api/request/options.hpp"

namespace gridbound::api {

// The tree in a file, with the least bin size that the arguments give, if any. Throws InputError.
TreeFile read_tree(const std::string& path, const Arguments& arguments);

}  // namespace gridbound::api
