#include "api/system/machine.hpp"

#include <sched.h>
#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <cstdlib>
#include <fstream>
#include <limits>
#include <optional>
#include <thread>
#include <vector>

#include "engine/model/types.hpp"

namespace gridbound::api {
namespace {

namespace fs = std::filesystem;
using Number = std::optional<std::int64_t>;

Number positive(const char* text) {
  const std::int64_t value = text == nullptr ? 0 : std::strtoll(text, nullptr, 10);
  return value > 0 ? Number(value) : std::nullopt;
}

// The positive number that is the file's word at `index`. "max" and -1 mean no limit.
Number number_in(const fs::path& file, int index = 0) {
  std::ifstream words(file);
  std::string word;
  for (int at = 0; at <= index; ++at) words >> word;
  return words ? positive(word.c_str()) : std::nullopt;
}

Number number_after(const fs::path& file, const std::string& key) {
  std::ifstream words(file);
  for (std::string word; words >> word;) {
    if (word == key && words >> word) return positive(word.c_str());
  }
  return std::nullopt;
}

// This process's cgroups and their ancestors, in both versions: a limit on any of them binds.
std::vector<fs::path> cgroups(const fs::path& root, const std::string& controller) {
  std::vector<fs::path> folders;
  std::ifstream lines(root / "proc/self/cgroup");
  for (std::string id, controllers, path;
       std::getline(lines, id, ':') && std::getline(lines, controllers, ':') && std::getline(lines, path);) {
    if (!controllers.empty() && (',' + controllers + ',').find(',' + controller + ',') == std::string::npos)
      continue;
    folders.push_back(root / "sys/fs/cgroup" / (controllers.empty() ? "" : controller));
    for (const fs::path& part : fs::path(path).relative_path()) folders.push_back(folders.back() / part);
  }
  return folders;
}

}  // namespace

int usable_cpus(const fs::path& root) {
  cpu_set_t mask;
  std::int64_t cpus =
      sched_getaffinity(0, sizeof mask, &mask) == 0 ? CPU_COUNT(&mask) : std::thread::hardware_concurrency();
  const auto cap = [&](Number quota, Number period) {
    if (quota && period) cpus = std::min(cpus, (*quota - 1) / *period + 1);
  };
  for (const fs::path& group : cgroups(root, "cpu")) {
    cap(number_in(group / "cpu.max"), number_in(group / "cpu.max", 1));
    cap(number_in(group / "cpu.cfs_quota_us"), number_in(group / "cpu.cfs_period_us"));
  }
  const Number per_task = positive(std::getenv("SLURM_CPUS_PER_TASK"));
  cap(per_task ? per_task : positive(std::getenv("SLURM_CPUS_ON_NODE")), 1);
  return static_cast<int>(std::max<std::int64_t>(cpus, 1));
}

std::size_t available_memory(const fs::path& root) {
  Wide bytes = std::numeric_limits<std::int64_t>::max();
  const auto cap = [&](Number amount, Wide unit, std::int64_t used = 0) {
    if (amount) bytes = std::min(bytes, *amount * unit - used);
  };
  cap(number_after(root / "proc/meminfo", "MemAvailable:"), 1024);
  for (const fs::path& group : cgroups(root, "memory")) {
    // The kernel gives cached files back, so only anonymous memory counts as used.
    const fs::path usage = group / "memory.stat";
    // Past memory.high the kernel slows the process to a crawl.
    for (const char* limit : {"memory.max", "memory.high"})
      cap(number_in(group / limit), 1, number_after(usage, "anon").value_or(0));
    cap(number_in(group / "memory.limit_in_bytes"), 1, number_after(usage, "total_rss").value_or(0));
  }
  if (rlimit limit{}; getrlimit(RLIMIT_AS, &limit) == 0 && limit.rlim_cur != RLIM_INFINITY) {
    cap(static_cast<std::int64_t>(limit.rlim_cur), 1);
  }
  cap(positive(std::getenv("SLURM_MEM_PER_NODE")), 1 << 20);
  cap(positive(std::getenv("SLURM_MEM_PER_CPU")), Wide{usable_cpus(root)} << 20U);
  return static_cast<std::size_t>(std::max<Wide>(bytes, 0));
}

}  // namespace gridbound::api
