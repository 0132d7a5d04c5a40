#include "cli/batch/tasks.hpp"

#include <fmt/format.h>
#include <tbb/parallel_for.h>

#include <boost/uuid/name_generator_sha1.hpp>
#include <fstream>
#include <sstream>

#include "cli/policies.hpp"

namespace gridbound::cli {
namespace {

namespace fs = std::filesystem;

std::string digest(const std::string& bytes) {
  const boost::uuids::uuid sum = boost::uuids::name_generator_sha1(boost::uuids::uuid{})(bytes);
  return fmt::format("{:02x}", fmt::join(sum, ""));
}

std::string policy_path(const Grid& grid, const std::string& typed) {
  std::error_code ignored;
  return names_a_file(typed) && fs::exists(grid.folder / typed, ignored) ? (grid.folder / typed).string()
                                                                         : typed;
}

std::map<std::string, std::string> policy_digests(const Grid& grid) {
  std::map<std::string, std::string> digests;
  for (const Grid::Key& key : grid.keys) {
    for (const std::string& value : key.values) {
      if (key.name != "policy" || !names_a_file(value)) continue;
      std::ostringstream content;
      content << std::ifstream(policy_path(grid, value), std::ios::binary).rdbuf();
      digests[value] = digest(content.str());
    }
  }
  return digests;
}

// Budgets change no finished answer, so a rerun with more time keeps what is done.
BatchTask describe(const Grid& grid, std::size_t point, const std::map<std::string, std::string>& digests) {
  // A device needs no check that it can be written; the folder gets one, once.
  const Arguments arguments = arguments_of(grid, point, "/dev/null");
  grid.command->prepare(arguments);
  static_cast<void>(read_limits(arguments, {}));
  static_cast<void>(read_threads(arguments));

  const Instance instance = read_problem(arguments).instance;
  nlohmann::json identity{{"command", grid.command->name}, {"instance", instance_json(instance)}};
  BatchTask task{point, {}, {}, {}, arguments.has("certificate"), 1};
  const std::vector<std::string> values = grid.point(point);
  for (std::size_t at = 0; at < values.size(); ++at) {
    const Grid::Key& key = grid.keys[at];
    const auto among = [&](const Options& options) {
      return std::ranges::count(options, key.name, &Option::name) > 0;
    };
    const bool is_setting = among(budget_options()) || key.name == "certificate";
    if (among(problem_options()) || (is_setting && key.values.size() == 1)) continue;
    const bool is_file = key.name == "policy" && digests.contains(values[at]);
    identity[key.name] = is_file ? values[at] : canonical_name(values[at]);
    if (is_file) task.policy_digest = digests.at(values[at]);
  }
  task.identity = identity.dump();
  task.name = grid.command->name + '-' + digest(task.identity).substr(0, 20);
  for (const Count count : instance.counts()) task.effort *= count + 1;
  return task;
}

// The line of the first key whose flag the message names.
std::string line_for(const Grid& grid, const std::string& message) {
  for (const Grid::Key& key : grid.keys) {
    if (message.substr(0, message.find(':')).find("--" + key.name) != std::string::npos) return key.line;
  }
  return grid.keys.empty() ? "line 1" : grid.keys.front().line;
}

}  // namespace

Arguments arguments_of(const Grid& grid, std::size_t point, const std::string& certificate) {
  Arguments arguments;
  const std::vector<std::string> values = grid.point(point);
  for (std::size_t at = 0; at < values.size(); ++at) {
    const Grid::Key& key = grid.keys[at];
    if (!key.is_switch)
      arguments.add(key.name, key.name == "policy" ? policy_path(grid, values[at]) : values[at]);
    if (key.is_switch && values[at] == "true")
      arguments.add(key.name, key.name == "certificate" ? certificate : "");
  }
  return arguments;
}

TaskList list_tasks(const Grid& grid) {
  const std::map<std::string, std::string> digests = policy_digests(grid);
  std::vector<BatchTask> all(grid.size());
  try {
    tbb::parallel_for(std::size_t{0}, all.size(),
                      [&](std::size_t point) { all[point] = describe(grid, point, digests); });
  } catch (const InputError&) {
    // Again in order, so that the first bad point is the one reported.
    for (std::size_t point = 0; point < all.size(); ++point) {
      try {
        if (all[point].name.empty()) describe(grid, point, digests);
      } catch (const InputError& error) {
        throw InputError(
            fmt::format("{}: at {}: {}", line_for(grid, error.what()), grid.point_text(point), error.what()));
      }
    }
    throw;
  }
  std::ranges::stable_sort(all, [](const BatchTask& a, const BatchTask& b) {
    return std::tie(b.effort, a.name) < std::tie(a.effort, b.name);
  });
  TaskList list{{}, std::vector<std::size_t>(all.size())};
  for (BatchTask& task : all) {
    const std::size_t point = task.point;
    if (list.tasks.empty() || list.tasks.back().identity != task.identity)
      list.tasks.push_back(std::move(task));
    list.task_of[point] = list.tasks.size() - 1;
  }
  return list;
}

}  // namespace gridbound::cli
