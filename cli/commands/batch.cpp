#include <fmt/core.h>
#include <tbb/parallel_for.h>

#include "cli/batch/results_table.hpp"
#include "cli/batch/runner.hpp"
#include "cli/batch/slurm.hpp"
#include "cli/input/numbers.hpp"
#include "cli/system/files.hpp"
#include "cli/views/gnuplot.hpp"

namespace gridbound::cli {
namespace {

struct Shard {
  std::size_t index = 0;  // from 0
  std::size_t count = 1;
};

struct Request {
  Grid grid;
  TaskList list;
  std::vector<std::size_t> mine;  // this shard's tasks
  ResultFolder folder;
  bool merge_only;
  std::optional<std::string> plot;
};

Shard parse_shard(const std::string& text) {
  const std::size_t slash = text.find('/');
  if (slash == std::string::npos) throw InputError(quote(text) + " is not like 1/3");
  const std::int64_t count = parse_integer(text.substr(slash + 1), 1, kMaxGridTasks);
  return {static_cast<std::size_t>(parse_integer(text.substr(0, slash), 1, count) - 1),
          static_cast<std::size_t>(count)};
}

// Reads the tasks that are not done yet, and says whether any has changed.
bool refresh(const Request& request, std::vector<Outcome>& outcomes) {
  std::atomic<bool> changed{false};
  tbb::parallel_for(std::size_t{0}, outcomes.size(), [&](std::size_t task) {
    if (outcomes[task].status == Status::kOk) return;
    const Status before = std::exchange(outcomes[task], request.folder.read(request.list.tasks[task])).status;
    if (before != outcomes[task].status) changed = true;
  });
  return changed;
}

void summarise(const Request& request, const std::vector<Outcome>& outcomes, std::size_t kept,
               Report& report) {
  constexpr std::size_t kMostNotes = 5;
  std::map<Status, std::size_t> counts;
  for (const std::size_t task : request.mine) {
    ++counts[outcomes[task].status];
    if (outcomes[task].status == Status::kOk || outcomes[task].message.empty() ||
        report.notes.size() >= kMostNotes)
      continue;
    report.notes.push_back(request.grid.point_text(request.list.tasks[task].point) + ": " +
                           outcomes[task].message);
  }
  report.json["tasks"] = request.mine.size();
  report.text = fmt::format("{} tasks", request.mine.size());
  for (const Status status : {Status::kOk, Status::kStopped, Status::kFailed, Status::kPending}) {
    report.json[status_name(status)] = counts[status];
    if (counts[status] > 0) report.text += fmt::format(", {} {}", counts[status], status_name(status));
  }
  report.json["already_done"] = kept;
  report.json["table"] = request.folder.table_path();
  report.text += fmt::format("; {} were done before.\nThe table is {}\n", kept, request.folder.table_path());
  if (counts[Status::kOk] < request.mine.size())
    report.exit = counts[Status::kFailed] > 0 ? Exit::kBadInput : Exit::kStopped;
}

Report run(const Request& request, Budget& budget) {
  blaming("--out", [&] { request.folder.open(); });
  std::vector<Outcome> outcomes(request.list.tasks.size());
  refresh(request, outcomes);
  std::vector<std::size_t> missing = request.mine;
  std::erase_if(missing, [&](std::size_t task) { return outcomes[task].status == Status::kOk; });

  Report report;
  const auto stopped = until_stopped([&] {
    if (!request.merge_only)
      run_tasks(request.grid, request.list.tasks, missing, request.folder, outcomes, budget);
  });
  if (stopped)
    report.notes.push_back(std::string("stopped: ") + stopped->what() +
                           "; the same command goes on from here");
  // Whichever shard writes last looks again afterwards, so the table that stays has every result.
  Table table;
  do {
    table = results_table(request.grid, request.list, outcomes);
    write_file(request.folder.table_path(), csv_text(table));
  } while (refresh(request, outcomes));
  summarise(request, outcomes, request.mine.size() - missing.size(), report);
  if (request.plot)
    report.writes.emplace_back(
        [path = *request.plot, table = std::move(table)] { write_results_plot(path, table); });
  return report;
}

Report list_only(const Request& request) {
  Report report;
  report.json["tasks"] = Json::array();
  for (const std::size_t index : request.mine) {
    const BatchTask& task = request.list.tasks[index];
    report.json["tasks"].push_back(
        {{"name", task.name}, {"parameters", request.grid.point_text(task.point)}});
    report.text += request.grid.command->name + ' ' + request.grid.point_text(task.point) + '\n';
  }
  return report;
}

Report hand_to_slurm(const Request& request, const SlurmJobs& jobs, bool dry_run) {
  Report report;
  report.json["shards"] = jobs.shards;
  if (dry_run) {
    report.json["script"] = report.text = jobs.array_script;
    report.json["merge_script"] = jobs.merge_script;
    return report;
  }
  blaming("--out", [&] { request.folder.open(); });
  const auto [array, merge] = submit(jobs);
  report.json["array_job"] = array;
  report.json["merge_job"] = merge;
  report.text = fmt::format("Submitted job {}, an array of {}. Job {} then writes {}\n", array, jobs.shards,
                            merge, request.folder.table_path());
  return report;
}

void check_combination(const Arguments& arguments) {
  if (arguments.text("out").value_or("").empty() && (arguments.has("slurm") || !arguments.has("dry-run"))) {
    throw InputError("--out is missing: name a folder for the results");
  }
  for (const std::string flag : {"partition", "jobs"}) {
    if (arguments.has(flag) && !arguments.has("slurm")) throw InputError("--" + flag + " needs --slurm");
  }
  if (arguments.has("slurm") &&
      (arguments.has("shard") || arguments.has("merge") || arguments.operands().front() == "-")) {
    throw InputError("--slurm needs a grid file, and makes its own --shard and --merge");
  }
}

Task prepare(const Arguments& arguments) {
  const std::string& path = arguments.only_operand("a grid, such as examples/grid.toml");
  const std::string text = read_text(path);
  Grid grid = blaming(path, [&] { return parse_grid(text); });
  grid.folder = std::filesystem::path(path).parent_path();
  check_combination(arguments);
  const Shard shard = arguments.get("shard", parse_shard).value_or(Shard());
  TaskList list = blaming(path, [&] { return list_tasks(grid); });
  const auto request = std::make_shared<Request>(Request{std::move(grid),
                                                         std::move(list),
                                                         {},
                                                         ResultFolder(arguments.text("out").value_or("")),
                                                         arguments.has("merge"),
                                                         {}});
  // Dealing the tasks out, largest first, gives the shards similar loads.
  for (std::size_t task = shard.index; task < request->list.tasks.size(); task += shard.count)
    request->mine.push_back(task);
  const bool dry_run = arguments.has("dry-run");
  if (!dry_run && arguments.has("plot")) {
    blaming("--out", [&] { request->folder.open(); });  // the plot may go in there
    request->plot = plot_path(arguments);
  }
  if (arguments.has("slurm")) {
    return [request, dry_run, jobs = slurm_jobs(arguments, request->mine.size())](Budget&) {
      return hand_to_slurm(*request, jobs, dry_run);
    };
  }
  return [request, dry_run](Budget& budget) { return dry_run ? list_only(*request) : run(*request, budget); };
}

}  // namespace

Command batch_command() {
  return {
      "batch",
      "Run a grid of worst, solve or adversary tasks, here or on Slurm.",
      "FILE --out DIR [FLAGS]",
      {{"out", "DIR",
        "the folder for one JSON file per task and results.csv; a rerun does only what is missing"},
       {"dry-run", "", "check the grid and list its tasks; with --slurm, print the script"},
       {"shard", "I/N", "run only part I of N, counting from 1; the parts may share the folder"},
       {"merge", "", "run nothing, and write the table from the results that are there"},
       plot_option("the ratio over the grid's keys"),
       {"slurm", "", "submit a job array; --threads, --memory and --time-limit are then each job's"},
       {"partition", "NAME", "the Slurm partition"},
       {"jobs", "N", "the most jobs in the array (default 100)"}},
      {"examples/grid.toml --out results --plot results.svg", "examples/grid.toml --out results --shard 2/3",
       "examples/grid.toml --out results --slurm --memory 4G --time-limit 2h --dry-run"},
      prepare,
      true};
}

}  // namespace gridbound::cli
