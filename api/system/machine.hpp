#pragma once

#include <cstddef>
#include <filesystem>

namespace gridbound::api {

// The least of the affinity mask, any cgroup quota and Slurm's grant. `root` holds proc/ and sys/.
int usable_cpus(const std::filesystem::path& root = "/");

// The least of free memory, what any cgroup limit leaves, ulimit -v and Slurm's grant, in bytes.
std::size_t available_memory(const std::filesystem::path& root = "/");

}  // namespace gridbound::api
