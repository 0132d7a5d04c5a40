#pragma once

#include "api/commands/curve.hpp"
#include "api/formats/tree_file.hpp"
#include "api/request/options.hpp"

namespace gridbound::api {

// The tree in a file, with the least bin size that the arguments give, if any. Throws InputError.
TreeFile read_tree(const std::string& path, const Arguments& arguments);

// Trees whose amounts are written with s and ℓ, all on the same sizes and bins. Throws InputError.
TreeCurveRequest read_linear_trees(const std::vector<std::string>& paths, std::optional<Size> size,
                                   const Arguments& arguments);

}  // namespace gridbound::api
