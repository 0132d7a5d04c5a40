#pragma once

#include <functional>

namespace gridbound::api {

// Runs `work` in a TBB arena of its own, with `wanted` threads or as many as the system can start. Calls from
// different threads do not affect each other.
void run_on_threads(int wanted, const std::function<void()>& work);

}  // namespace gridbound::api
