#pragma once

#include <string>

#include "api/request/options.hpp"

namespace gridbound::api {

// The scripts of a job array that runs a batch in shards, and of the job that then merges its table.
struct SlurmJobs {
  std::string array_script;
  std::string merge_script;
  std::size_t shards;
};

// Throws InputError for a bad flag.
SlurmJobs slurm_jobs(const Arguments& arguments, std::size_t tasks);

// Returns the two job ids. Throws InputError if sbatch fails.
std::pair<std::string, std::string> submit(const SlurmJobs& jobs, const Budget& budget);

}  // namespace gridbound::api
