#pragma once

#include <atomic>

namespace gridbound::cli {

// From the first call on, a signal that asks a job to end sets this flag and no longer ends the program. One
// that the caller had ignored stays ignored.
const std::atomic<bool>& interrupt_flag();

}  // namespace gridbound::cli
