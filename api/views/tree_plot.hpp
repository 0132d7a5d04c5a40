#pragma once

#include <functional>

#include "api/views/plot.hpp"
#include "api/views/tree.hpp"

namespace gridbound::api {

// Batches without a fork between them share a box. The root is on top; if the leaves do not fit side by side,
// each branch is indented below its fork. `lines_of` gives a node's lines.
Plot::Panel tree_panel(const std::string& title, const ScaledTree& tree,
                       const std::function<std::vector<std::string>(std::size_t node)>& lines_of);

// With each path's outcome.
Plot::Panel tree_panel(const std::string& title, const TreeWords& words, const TreeProof& proof);

}  // namespace gridbound::api
