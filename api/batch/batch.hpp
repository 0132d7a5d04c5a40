#pragma once

#include <memory>

#include "api/batch/folder.hpp"
#include "api/views/table.hpp"

namespace gridbound::api {

struct Shard {
  std::size_t index = 0;  // from 0
  std::size_t count = 1;
};

struct BatchRequest {
  Grid grid;
  TaskList list;
  ResultFolder folder;
  Shard shard = {};
  bool merge_only = false;

  // Dealing the tasks out, largest first, gives the shards similar loads.
  std::vector<std::size_t> own_tasks() const;
};

struct BatchResult {
  std::size_t tasks = 0;
  std::size_t already_done = 0;
  std::map<Status, std::size_t> counts;
  std::vector<std::string> messages;  // of the first tasks that are not done
  Table table;
  std::string table_path;
  std::optional<Stopped> stopped;
};

// Runs what is missing, and writes the table. Throws InputError if the folder cannot be written.
BatchResult run(const BatchRequest& request, Budget& budget);

std::string text_of(const BatchResult& result);
Json json_of(const BatchResult& result);

}  // namespace gridbound::api
