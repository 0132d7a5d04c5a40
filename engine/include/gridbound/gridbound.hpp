#pragma once

// The engine's public interface. docs/library.md describes it.

#include "engine/model/offline.hpp"
#include "engine/model/packings.hpp"
#include "engine/model/theorem.hpp"
#include "engine/policies/builtin.hpp"
#include "engine/policies/lua_policy.hpp"
#include "engine/search/solve.hpp"
#include "engine/search/worst.hpp"
