#pragma once

#include "adversaries/synthesis/trees/outline.hpp"
#include "engine/model/instance.hpp"

namespace gridbound {

// Solves the game at a small scale, and plays its adversary against algorithms with random shares. A play's
// runs of equal bins become batches, and plays with the same batches become one path. Returns trees of the
// commonest few paths, whose amounts are rough; none if the game gave no adversary.
std::vector<Outline> read_off_game(const Outline& items, const HuntSpace& space, std::mt19937_64& random,
                                   Budget& budget);

}  // namespace gridbound
