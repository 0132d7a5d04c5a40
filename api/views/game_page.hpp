#pragma once

#include <string>

#include "api/views/problem.hpp"
#include "engine/game/solve.hpp"

namespace gridbound::api {

// Throws InputError, with advice, if the instance is too large to play by hand.
void require_playable(const Instance& instance);

// One self-contained page on which the reader plays the algorithm. The game must be solved, for every reply.
void write_game_page(const std::string& path, const Problem& problem, const Solution& solution);

}  // namespace gridbound::api
