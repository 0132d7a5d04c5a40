#pragma once

// The engine's public interface. docs/library.md describes it.

#include "engine/game/solve.hpp"
#include "engine/model/packings.hpp"
#include "engine/model/theorem.hpp"
#include "engine/offline/offline.hpp"
#include "engine/policies/builtin.hpp"
#include "engine/policies/lua_policy.hpp"
#include "engine/worst/worst.hpp"
