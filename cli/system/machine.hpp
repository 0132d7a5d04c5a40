#pragma once

#include <atomic>
#include <cstddef>
#include <filesystem>

namespace gridbound::cli {

// The least of the affinity mask, any cgroup quota and Slurm's grant. `root` holds proc/ and sys/.
int usable_cpus(const std::filesystem::path& root = "/");

// The least of free memory, what any cgroup limit leaves, ulimit -v and Slurm's grant, in bytes.
std::size_t available_memory(const std::filesystem::path& root = "/");

std::size_t terminal_width();

// From the first call on, SIGINT and SIGTERM set this flag and no longer end the program.
const std::atomic<bool>& interrupt_flag();

}  // namespace gridbound::cli
