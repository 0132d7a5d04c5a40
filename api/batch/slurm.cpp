#include "api/batch/slurm.hpp"

#include <fmt/core.h>

#include <boost/algorithm/string/replace.hpp>
#include <filesystem>
#include <sstream>

#include "api/batch/grid.hpp"
#include "api/formats/numbers.hpp"
#include "api/system/process.hpp"

namespace gridbound::api {
namespace {

namespace fs = std::filesystem;

constexpr std::size_t kSlurmsDefaultMaxArraySize = 1'001;

std::string shell_word(const fs::path& path) {
  return '\'' + boost::replace_all_copy(fs::absolute(path).string(), "'", "'\\''") + '\'';
}

// A dry run also works where there is no Slurm to ask.
std::size_t max_array_size(bool dry_run, const Budget& budget) {
  if (dry_run && std::getenv("SLURM_CONF") == nullptr && !fs::exists("/etc/slurm/slurm.conf")) {
    return kSlurmsDefaultMaxArraySize;
  }
  require_program("sbatch", "slurm-client");
  std::istringstream words(run_program({"scontrol", "show", "config"}, "", budget));
  std::size_t size = kSlurmsDefaultMaxArraySize;
  std::size_t tasks = std::numeric_limits<std::size_t>::max();
  for (std::string word; words >> word;) {
    if (word == "MaxArraySize") words >> word >> size;
    // It is one of the SchedulerParameters, and bounds the number of indices where the other bounds each.
    constexpr std::string_view kTasks = "max_array_tasks=";
    if (const std::size_t at = lower_case(word).find(kTasks); at != std::string::npos)
      std::istringstream(word.substr(at + kTasks.size())) >> tasks;
  }
  size = std::min(size, tasks);
  if (size == 0) throw InputError("this cluster allows no job arrays; use --shard in jobs of your own");
  return size;
}

std::string checked_partition(const std::string& name) {
  const auto plain = [](unsigned char letter) {
    return std::isalnum(letter) != 0 ||
           std::string_view("_-.,").find(static_cast<char>(letter)) != std::string_view::npos;
  };
  if (name.empty() || !std::ranges::all_of(name, plain))
    throw InputError(quote(name) + " is not a partition's name");
  return name;
}

std::string job_id(const std::string& parsable) {
  return parsable.substr(0, parsable.find_first_of(";\n"));
}

}  // namespace

SlurmJobs slurm_jobs(const Arguments& arguments, std::size_t tasks) {
  const auto wanted = static_cast<std::size_t>(arguments.integer("jobs", 1, kMaxGridTasks).value());
  std::string shared = "#SBATCH --requeue\n#SBATCH --output=/dev/null\n";
  if (const auto name = arguments.get("partition", checked_partition))
    shared += fmt::format("#SBATCH --partition={}\n", *name);
  if (const auto time = arguments.get("time-limit", parse_duration)) {
    shared += fmt::format("#SBATCH --time={}\n", std::chrono::ceil<std::chrono::minutes>(*time).count());
  }
  if (const auto bytes = arguments.get("memory", parse_memory))
    shared += fmt::format("#SBATCH --mem={}M\n", ((*bytes - 1) >> 20U) + 1);
  // Indices start at 0, because they must stay below MaxArraySize.
  const std::size_t shards = std::min({wanted, tasks, blaming(field("slurm"), [&] {
                                         return max_array_size(arguments.has("dry-run"), *arguments.budget);
                                       })});

  // Slurm would expand a % in the folder's name, so the script opens its own log. The program takes its CPUs
  // and memory from the grant, and a requeued job does only what is missing.
  const std::string out = shell_word(arguments.text("out").value());
  const std::string body =
      fmt::format("cd {} || exit 2\nexec >>{}/\"slurm-$SLURM_JOB_ID.log\" 2>&1\nexec {} batch {} --out {}",
                  shell_word(fs::current_path()), out, shell_word(arguments.program),
                  shell_word(arguments.operands().front()), out);
  const std::optional<std::string> plot = arguments.text("plot");
  return {
      fmt::format(
          "#!/bin/sh\n#SBATCH --job-name=gridbound\n#SBATCH --array=0-{}\n#SBATCH --cpus-per-task={}\n{}{} "
          "--shard \"$((SLURM_ARRAY_TASK_ID + 1))/{}\"\n",
          shards - 1, read_threads(arguments).value_or(1), shared, body, shards),
      fmt::format("#!/bin/sh\n#SBATCH --job-name=gridbound-merge\n{}{} --merge{}\n", shared, body,
                  plot ? " --plot " + shell_word(*plot) : ""),
      shards};
}

std::pair<std::string, std::string> submit(const SlurmJobs& jobs, const Budget& budget) {
  const std::string array = job_id(run_program({"sbatch", "--parsable"}, jobs.array_script, budget));
  return {array,
          blaming("job " + array + " was submitted, but not the merge; run batch with --merge after it", [&] {
            return job_id(run_program({"sbatch", "--parsable", "--dependency=afterany:" + array},
                                      jobs.merge_script, budget));
          })};
}

}  // namespace gridbound::api
