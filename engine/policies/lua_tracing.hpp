#pragma once

#include <memory>
#include <string>

#include "engine/policies/tracer.hpp"

namespace gridbound {

// The functions of a Lua file, on traced numbers. The tracer must outlive the result.
std::unique_ptr<TracedPolicy> traced_lua(const std::string& source, const std::string& name,
                                         const Instance& instance, Tracer& tracer);

}  // namespace gridbound
