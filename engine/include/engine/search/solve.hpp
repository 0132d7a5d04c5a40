// The name that this header has had since release 1.0.0.
#pragma once

#include "engine/game/solve.hpp"
