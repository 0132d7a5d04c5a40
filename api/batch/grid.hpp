#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "api/request/command.hpp"

namespace gridbound::api {

inline constexpr std::size_t kMaxGridTasks = 1'000'000;

// A grid file as written: every combination of its keys' values is a point.
struct Grid {
  struct Key {
    std::string name;
    std::vector<std::string> values;
    std::string line;
    bool is_column;  // false for a setting above [grid]
    bool is_switch;
  };

  const Command* command = nullptr;
  std::vector<Key> keys;
  std::filesystem::path folder;  // where files are looked for first
  PrintLine on_print;
  std::map<std::string, PolicyMaker> own_policies = {};  // as in Arguments

  std::size_t size() const;
  // One value per key. The last key changes fastest.
  std::vector<std::string> point(std::size_t index) const;
  bool has(std::string_view name) const;
  // "small=2 large=4"
  std::string point_text(std::size_t index) const;
};

// Throws InputError with the line.
Grid parse_grid(const std::string& text);

}  // namespace gridbound::api
