#include "api/batch/batch.hpp"
#include "api/batch/results_table.hpp"
#include "api/batch/slurm.hpp"
#include "api/formats/numbers.hpp"

#include <fmt/format.h>

namespace gridbound::api {
namespace {

Shard parse_shard(const std::string& text) {
  const std::size_t slash = text.find('/');
  if (slash == std::string::npos) throw InputError(quote(text) + " is not like 1/3");
  const std::int64_t count = parse_integer(text.substr(slash + 1), 1, kMaxGridTasks);
  return {static_cast<std::size_t>(parse_integer(text.substr(0, slash), 1, count) - 1),
          static_cast<std::size_t>(count)};
}

Report list_only(const BatchRequest& request) {
  Report report;
  report.json["tasks"] = Json::array();
  for (const std::size_t index : request.own_tasks()) {
    const GridTask& task = request.list.tasks[index];
    report.json["tasks"].push_back(
        {{"name", task.name}, {"parameters", request.grid.point_text(task.point)}});
    report.text += request.grid.command->name + ' ' + request.grid.point_text(task.point) + '\n';
  }
  return report;
}

Report hand_to_slurm(const BatchRequest& request, const SlurmJobs& jobs, bool dry_run, const Budget& budget) {
  Report report;
  report.json["shards"] = jobs.shards;
  if (dry_run) {
    report.json["script"] = report.text = jobs.array_script;
    report.json["merge_script"] = jobs.merge_script;
    return report;
  }
  blaming(field("out"), [&] { request.folder.open(); });
  const auto [array, merge] = submit(jobs, budget);
  report.json["array_job"] = array;
  report.json["merge_job"] = merge;
  report.text = fmt::format("Submitted job {}, an array of {}. Job {} then writes {}\n", array, jobs.shards,
                            merge, request.folder.table_path());
  return report;
}

Report report_batch(const BatchRequest& request, const std::optional<std::string>& plot, Budget& budget) {
  const BatchResult result = run(request, budget);
  Report report{json_of(result), text_of(result), Exit::kDone, result.messages};
  // In a batch's JSON, "stopped" counts tasks.
  if (result.stopped)
    report.notes.insert(report.notes.begin(), std::string("stopped: ") + result.stopped->what() +
                                                  "; the same command goes on from here");
  report.budget_spent = result.stopped.has_value();
  if (result.stopped || report.json["ok"] != result.tasks)
    report.exit = result.counts.contains(Status::kFailed) ? Exit::kBadInput : Exit::kStopped;
  if (result.table.empty()) return report;
  report.add_file(
      "plot", plot,
      [command = request.grid.command->name, table = result.table](
          const std::string& path, const Budget& rest) { write_results_plot(path, command, table, rest); });
  return report;
}

void check_combination(const Arguments& arguments) {
  if (arguments.text("out").value_or("").empty() && (arguments.has("slurm") || !arguments.has("dry-run"))) {
    throw RequestError(field("out") + " is missing: name a folder for the results");
  }
  for (const std::string name : {"partition", "jobs"}) {
    if (arguments.has(name) && !arguments.has("slurm"))
      throw RequestError(field(name) + " needs " + field("slurm"));
  }
  for (const std::string name : {"slurm", "shard", "merge"}) {
    if (arguments.has(name) && !arguments.own_policies.empty())
      throw RequestError(
          field(name) +
          " cannot go with a function as a policy, which only this call can run; use a .lua or a .toml file");
  }
  if (arguments.has("slurm") &&
      (arguments.has("shard") || arguments.has("merge") || arguments.operands().front() == "-")) {
    throw RequestError(field("slurm") + " needs a grid file, and makes its own " + field("shard") + " and " +
                       field("merge"));
  }
}

Task read_batch(const Arguments& arguments) {
  const std::string& path = arguments.only_operand("a grid, such as examples/grid.toml");
  const std::string text = read_text(path, *arguments.budget);
  Grid grid = blaming(path, [&] { return parse_grid(text); });
  grid.folder = std::filesystem::path(path).parent_path();
  grid.on_print = arguments.on_print;
  grid.own_policies = arguments.own_policies;
  check_combination(arguments);
  const Shard shard = arguments.get("shard", parse_shard).value_or(Shard());
  TaskList list = blaming(path, [&] { return list_tasks(grid, *arguments.budget); });
  arguments.warn(path, {list.warnings.begin(), list.warnings.end()});
  const auto request = std::make_shared<BatchRequest>(
      BatchRequest{std::move(grid), std::move(list), ResultFolder(arguments.text("out").value_or("")), shard,
                   arguments.has("merge")});
  const bool dry_run = arguments.has("dry-run");
  std::optional<std::string> plot;
  if (!dry_run && arguments.has("plot")) {
    blaming(field("out"), [&] { request->folder.open(); });  // the plot may go in there
    plot = plot_path(arguments);
  }
  if (arguments.has("slurm")) {
    return {[request, dry_run, jobs = slurm_jobs(arguments, request->list.tasks.size())](Budget& budget) {
      return hand_to_slurm(*request, jobs, dry_run, budget);
    }};
  }
  return {[request, dry_run, plot](Budget& budget) {
    return dry_run ? list_only(*request) : report_batch(*request, plot, budget);
  }};
}

}  // namespace

Command batch_command() {
  return {
      "batch",
      "Run a grid of tasks, here or on Slurm.",
      "FILE --out DIR [FLAGS]",
      {output_option(
           "out", "the folder for one JSON file per task and results.csv; a rerun does only what is missing",
           "DIR"),
       {"dry-run", "", "check the grid and list its tasks; with --slurm, print the script"},
       {"shard", "I/N", "run only part I of N, counting from 1; the parts may share the folder"},
       {"merge", "", "run nothing, and write the table from the results that are there"},
       plot_option("the ratio over the grid's keys"),
       {"slurm", "", "submit a job array; --threads, --memory and --time-limit are then each job's"},
       {"partition", "NAME", "the Slurm partition"},
       {"jobs", "N", "the most jobs in the array", "100"}},
      {"examples/grid.toml --out results --plot results.svg", "examples/grid.toml --out results --shard 2/3",
       "examples/grid.toml --out results --slurm --memory 4G --time-limit 2h --dry-run"},
      read_batch,
      true};
}

}  // namespace gridbound::api
