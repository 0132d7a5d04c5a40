#pragma once

#include "api/views/graph.hpp"
#include "api/views/weighting.hpp"

namespace gridbound::api {

// Whether the proof is about items of two sizes, with some of each.
bool has_plane(const RatioWords& words);

// The plane of items left at a large scale, coloured by what the policy does there. The policy's way through
// the worst family is drawn on it, and OPT's. Graphs that share the list `coloured` give one behaviour one
// colour.
Graph plane_graph(const std::string& title, const RatioWords& words, const Budget& budget,
                  std::vector<std::string>* coloured = nullptr);

}  // namespace gridbound::api
