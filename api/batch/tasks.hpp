#pragma once

#include <set>
#include <string>
#include <tuple>
#include <vector>

#include "api/batch/grid.hpp"

namespace gridbound::api {

// One distinct question of a grid. Points that ask the same share it.
struct GridTask {
  std::size_t point;
  std::string identity;       // all that the answer depends on, as JSON, but for a policy file's content
  std::string policy_digest;  // that content
  std::string name;           // of its files, without an extension
  bool certified;
  std::uint64_t effort;
  auto owned() const { return std::tie(identity, policy_digest, name); }
};

struct TaskList {
  std::vector<GridTask> tasks;       // largest first
  std::vector<std::size_t> task_of;  // by point
  std::set<std::string> warnings;
};

// Checks every point as its command would. Throws InputError, with the point and the line.
TaskList list_tasks(const Grid& grid, const Budget& budget = Budget::of_thread());

// The flags of a point. A certificate, if it has one, goes to `certificate`.
Arguments arguments_of(const Grid& grid, std::size_t point, const std::string& certificate);

}  // namespace gridbound::api
