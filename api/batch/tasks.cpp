#include "api/batch/tasks.hpp"

#include <fmt/format.h>

#include <boost/uuid/name_generator_sha1.hpp>
#include <fstream>
#include <mutex>
#include <random>
#include <sstream>

#include "api/request/policies.hpp"
#include "api/request/problem.hpp"
#include "engine/model/counted.hpp"
#include "engine/model/tasks.hpp"

namespace gridbound::api {
namespace {

namespace fs = std::filesystem;

std::string digest(const std::string& bytes) {
  const boost::uuids::uuid sum = boost::uuids::name_generator_sha1(boost::uuids::uuid{})(bytes);
  return fmt::format("{:02x}", fmt::join(sum, ""));
}

std::string path_beside(const Grid& grid, const std::string& typed, bool always = false) {
  std::error_code ignored;
  return (always || names_a_file(typed)) && fs::exists(grid.folder / typed, ignored)
             ? (grid.folder / typed).string()
             : typed;
}

std::map<std::string, std::string> policy_digests(const Grid& grid) {
  std::map<std::string, std::string> digests;
  for (const Grid::Key& key : grid.keys) {
    for (const std::string& value : key.values) {
      if (key.name != "policy" || !names_a_file(value)) continue;
      std::ostringstream content;
      content << std::ifstream(path_beside(grid, value), std::ios::binary).rdbuf();
      digests[value] = digest(content.str());
    }
  }
  // Nothing shows whether a caller's function has changed, so no later batch takes its results for done.
  for (const auto& [name, make] : grid.own_policies)
    digests[name] = fmt::format("{:08x}{:08x}", std::random_device()(), std::random_device()());
  return digests;
}

// Budgets change no finished answer, so a rerun with more time keeps what is done.
GridTask describe(const Grid& grid, std::size_t point, const std::map<std::string, std::string>& digests,
                  const std::function<void(const std::string&)>& warn, const Budget& budget) {
  // A device needs no check that it can be written; the folder gets one, once.
  Arguments arguments = arguments_of(grid, point, "/dev/null");
  arguments.on_warning = warn;
  const Task prepared = grid.command->prepare(arguments, budget);
  static_cast<void>(read_limits(arguments, {}));
  static_cast<void>(read_threads(arguments));
  static const Options of_the_instance = problem_options();
  Json identity{{"command", grid.command->name}, {"instance", prepared.subject}};
  GridTask task{point, {}, {}, {}, arguments.has("certificate"), prepared.effort};
  const std::vector<std::string> values = grid.point(point);
  for (std::size_t at = 0; at < values.size(); ++at) {
    const Grid::Key& key = grid.keys[at];
    const auto among = [&](const Options& options) {
      return std::ranges::count(options, key.name, &Option::name) > 0;
    };
    const bool is_setting = among(budget_options()) || key.name == "certificate";
    if (among(of_the_instance) || (is_setting && key.values.size() == 1)) continue;
    const bool is_file = key.name == "policy" && digests.contains(values[at]);
    identity[key.name] = is_file ? values[at] : canonical_name(values[at]);
    if (is_file && grid.own_policies.contains(values[at])) identity["policy_is_function"] = true;
    if (is_file) task.policy_digest = digests.at(values[at]);
  }
  task.identity = sorted_keys(identity).dump();
  task.name = grid.command->name + '-' + digest(task.identity).substr(0, 20);
  return task;
}

// The line of the key that the error is about.
std::string line_for(const Grid& grid, const InputError& error) {
  const auto key = std::ranges::find(grid.keys, RequestError(message_of(error)).field(), &Grid::Key::name);
  if (key != grid.keys.end()) return key->line;
  return grid.keys.empty() ? "line 1" : grid.keys.front().line;
}

}  // namespace

Arguments arguments_of(const Grid& grid, std::size_t point, const std::string& certificate) {
  Arguments arguments;
  arguments.on_print = grid.on_print;
  arguments.own_policies = grid.own_policies;
  const std::vector<std::string> values = grid.point(point);
  for (std::size_t at = 0; at < values.size(); ++at) {
    const Grid::Key& key = grid.keys[at];
    if (!key.is_switch)
      arguments.add(key.name, key.name == "policy" || key.name == "items-file"
                                  ? path_beside(grid, values[at], key.name == "items-file")
                                  : values[at]);
    if (key.is_switch && values[at] == "true")
      arguments.add(key.name, key.name == "certificate" ? certificate : "");
  }
  return arguments;
}

TaskList list_tasks(const Grid& grid, const Budget& budget) {
  const std::map<std::string, std::string> digests = policy_digests(grid);
  // Each task is listed twice: by point, and by effort.
  std::atomic<std::size_t> bytes = grid.size() * 2 * sizeof(GridTask);
  budget.check_room(bytes);
  std::vector<GridTask> all(grid.size());
  TaskList list{{}, std::vector<std::size_t>(all.size()), {}};
  std::mutex mutex;
  const auto warn = [&](const std::string& warning) {
    const std::scoped_lock lock(mutex);
    list.warnings.insert(warning);
  };
  try {
    parallel_tasks(std::size_t{0}, all.size(), [&](std::size_t point) {
      all[point] = describe(grid, point, digests, warn, budget);
      budget.check_room(bytes += heap_bytes(all[point]));
    });
  } catch (const InputError&) {
    // Again in order, so that the first bad point is the one reported.
    for (std::size_t point = 0; point < all.size(); ++point) {
      try {
        if (all[point].name.empty()) describe(grid, point, digests, warn, budget);
      } catch (const InputError& error) {
        throw RequestError(
            fmt::format("{}: at {}: {}", line_for(grid, error), grid.point_text(point), message_of(error)));
      }
    }
    throw;
  }
  std::ranges::stable_sort(all, [](const GridTask& a, const GridTask& b) {
    return std::tie(b.effort, a.name) < std::tie(a.effort, b.name);
  });
  for (GridTask& task : all) {
    const std::size_t point = task.point;
    if (list.tasks.empty() || list.tasks.back().identity != task.identity)
      list.tasks.push_back(std::move(task));
    list.task_of[point] = list.tasks.size() - 1;
  }
  return list;
}

}  // namespace gridbound::api
