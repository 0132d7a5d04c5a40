#pragma once

#include <functional>
#include <memory>
#include <string>

#include "engine/policies/policy.hpp"

namespace gridbound {

// The policy that a Lua file defines; docs/policies.md has the interface. Its faults are PolicyErrors that
// start with `name` and the line.
std::unique_ptr<Policy> lua_policy(const std::string& source, const std::string& name,
                                   const Instance& instance);

// Takes each line that a policy prints, from any thread.
using PrintLine = std::function<void(const std::string&)>;

std::unique_ptr<Policy> lua_policy(const std::string& source, const std::string& name,
                                   const Instance& instance, PrintLine print);

}  // namespace gridbound
