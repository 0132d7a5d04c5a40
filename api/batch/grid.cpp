#include "api/batch/grid.hpp"

#include <fmt/format.h>

#include "api/formats/numbers.hpp"
#include "api/formats/toml.hpp"

namespace gridbound::api {
namespace {

const std::vector<std::string>& setting_names() {
  static const std::vector<std::string> names{"time-limit", "memory", "threads", "certificate"};
  return names;
}

const Command& read_command(const toml::node& node) {
  return *blaming(line_of(node), [&] {
    static const std::array runnable{worst_command(), solve_command(), adversary_command(), ratio_command(),
                                     optimal_command()};
    const std::string name = canonical_name(scalar_text(node));
    std::vector<std::string> names;
    for (const Command& command : runnable) {
      if (command.name == name) return &command;
      names.push_back(command.name);
    }
    throw InputError("a grid cannot run " + quote(name) + suggestion(name, names));
  });
}

std::vector<std::string> range_values(const toml::table& range) {
  const Entries entries = entries_of(range, {"from", "to", "step"});
  return blaming(line_of(range), [&] {
    const auto number = [&](const char* name, std::int64_t least) {
      const toml::node* node = find_entry(entries, name);
      if (node == nullptr) throw InputError("a range is like { from = 2, to = 12, step = 2 }");
      return blaming(name, [&] { return parse_integer(scalar_text(*node), least, kMaxSize); });
    };
    const std::int64_t from = number("from", 0);
    const std::int64_t to = number("to", from);
    const std::int64_t step = find_entry(entries, "step") == nullptr ? 1 : number("step", 1);
    if ((to - from) / step >= static_cast<std::int64_t>(kMaxGridTasks)) {
      throw InputError(fmt::format("the range has more than {} values", kMaxGridTasks));
    }
    std::vector<std::string> values;
    for (std::int64_t value = from; value <= to; value += step) values.push_back(std::to_string(value));
    return values;
  });
}

Grid::Key read_key(const std::string& name, const toml::node& node, const Options& options, bool is_column) {
  const auto option = std::ranges::find(options, name, &Option::name);
  if (option == options.end()) throw InputError(line_of(node) + ": this command has no " + name);
  Grid::Key key{name, {}, line_of(node), is_column, option->value.empty() || name == "certificate"};
  const auto add = [&](const toml::node& value) {
    if (value.is_table()) {
      for (std::string& text : range_values(*value.as_table())) key.values.push_back(std::move(text));
    } else if (key.is_switch && !value.is_boolean()) {
      throw InputError(line_of(value) + ": " + name + " must be true or false");
    } else {
      key.values.emplace_back(trimmed(blaming(line_of(value), [&] { return scalar_text(value); })));
    }
    if (key.values.size() > kMaxGridTasks) throw InputError(line_of(value) + ": there are too many values");
  };
  if (node.is_array()) {
    for (const toml::node& value : *node.as_array()) add(value);
  } else {
    add(node);
  }
  if (key.values.empty()) throw InputError(key.line + ": the list of " + name + " is empty");
  if (!is_column && key.values.size() > 1)
    throw InputError(key.line + ": a list of values belongs under [grid]");
  return key;
}

}  // namespace

std::size_t Grid::size() const {
  std::size_t points = 1;
  for (const Key& key : keys) points *= key.values.size();
  return points;
}

std::vector<std::string> Grid::point(std::size_t index) const {
  std::vector<std::string> values(keys.size());
  for (std::size_t at = keys.size(); at-- > 0; index /= keys[at].values.size()) {
    values[at] = keys[at].values[index % keys[at].values.size()];
  }
  return values;
}

bool Grid::has(std::string_view name) const {
  return std::ranges::find(keys, name, &Key::name) != keys.end();
}

std::string Grid::point_text(std::size_t index) const {
  std::vector<std::string> parts = point(index);
  for (std::size_t at = 0; at < keys.size(); ++at) parts[at].insert(0, keys[at].name + '=');
  return fmt::format("{}", fmt::join(parts, " "));
}

Grid parse_grid(const std::string& text) {
  const toml::table table = parse_toml(text);
  std::vector<std::string> top_names = setting_names();
  top_names.insert(top_names.begin(), {"version", "command", "grid"});
  const Entries top = entries_of(table, top_names);
  const toml::node* command = find_entry(top, "command");
  const toml::node* axes = find_entry(top, "grid");
  if (command == nullptr) throw InputError(R"(line 1: the command is missing, as in command = "worst")");
  if (axes == nullptr || !axes->is_table())
    throw InputError(line_of(axes == nullptr ? *command : *axes) + ": the table [grid] is missing");

  Grid grid{&read_command(*command), {}, {}};
  const Options options = grid.command->options + budget_options();
  std::vector<std::string> names;
  for (const Option& option : options) {
    if (option.name == "curve") continue;  // a row of the table holds one ratio
    if (option.value != "FILE" || option.name == "certificate" || option.name == "items-file")
      names.push_back(option.name);
  }
  const auto add = [&](const std::string& name, const toml::node& node, bool is_column) {
    if (grid.has(name)) throw InputError(line_of(node) + ": " + name + " is given twice");
    grid.keys.push_back(read_key(name, node, options, is_column));
    if (grid.size() > kMaxGridTasks)
      throw InputError(fmt::format("{}: the grid has more than {} tasks", line_of(node), kMaxGridTasks));
  };
  for (const auto& [name, node] : entries_of(*axes->as_table(), names)) add(name, *node, true);
  for (const auto& [name, node] : top) {
    if (std::ranges::count(setting_names(), name) > 0) add(name, *node, false);
  }
  return grid;
}

}  // namespace gridbound::api
