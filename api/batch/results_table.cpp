#include "api/batch/results_table.hpp"

#include <fmt/format.h>
#include <boost/algorithm/string/replace.hpp>

#include <map>
#include <set>

#include "api/formats/numbers.hpp"
#include "api/views/document.hpp"
#include "api/views/plot.hpp"

namespace gridbound::api {
namespace {

constexpr std::size_t kMaxLines = 28;

constexpr int kPlaces = 9;

// Rounded outwards, so that it stays a bound.
std::string bound_cell(const std::optional<Rational>& bound, int side) {
  if (!bound) return "";
  const Rational steps = *bound * 1'000'000'000;
  return decimal_text(steps.get_den() == 1 ? *bound : *bound + rational(side, 2'000'000'000), kPlaces);
}

struct Column {
  std::size_t index;
  std::set<std::string> values;
  bool numeric = true;
};

std::vector<Column> key_columns(const Table& results, std::size_t keys) {
  std::vector<Column> columns;
  for (std::size_t index = 0; index < keys; ++index) {
    Column& column = columns.emplace_back(Column{index, {}});
    for (const auto& row : std::span(results).subspan(1)) {
      column.values.insert(row[index]);
      column.numeric = column.numeric && !row[index].empty() &&
                       row[index].find_first_not_of("0123456789") == std::string::npos;
    }
  }
  return columns;
}

}  // namespace

Table results_table(const Grid& grid, const TaskList& list, const std::vector<Outcome>& outcomes,
                    const Budget& budget) {
  // Without a key for it, each default policy has a row, and so needs a column.
  const bool adds_policy =
      std::ranges::count(grid.command->options, "policy", &Option::name) > 0 && !grid.has("policy");
  const auto key_cells = [&](const std::vector<std::string>& values, const std::string& policy) {
    std::vector<std::string> cells;
    for (std::size_t at = 0; at < values.size(); ++at) {
      if (grid.keys[at].is_column) cells.push_back(values[at]);
    }
    if (adds_policy) cells.push_back(policy);
    return cells;
  };
  std::vector<std::string> names;
  for (const Grid::Key& key : grid.keys) names.push_back(key.name);
  Table table{key_cells(names, "policy")};
  table[0].insert(table[0].end(), {"status", "numerator", "denominator", "decimal"});
  if (grid.has("at")) table[0].emplace_back("holds");

  table[0].insert(table[0].end(), {"lower", "upper", "alg", "opt"});
  const std::size_t before_bounds = table[0].size() - 4;
  const bool has_errors = std::ranges::count(outcomes, Status::kFailed, &Outcome::status) > 0;
  if (has_errors) table[0].emplace_back("error");
  for (std::size_t point = 0; point < grid.size(); ++point) {
    if (point % 4096 == 4095) budget.check();
    const Outcome& outcome = outcomes[list.task_of[point]];
    for (const Outcome::Result& result :
         outcome.results.empty() ? std::vector<Outcome::Result>(1) : outcome.results) {
      std::vector<std::string>& row = table.emplace_back(key_cells(grid.point(point), result.policy));
      const auto& ratio = result.ratio;
      row.push_back(status_name(ratio ? Status::kOk : outcome.status));
      if (ratio)
        row.insert(row.end(),
                   {ratio->get_num().get_str(), ratio->get_den().get_str(), decimal_text(*ratio, kPlaces)});
      row.resize(before_bounds);
      if (result.holds) row.back() = *result.holds ? "true" : "false";
      for (const int side : {-1, 1})
        row.push_back(ratio ? decimal_text(*ratio, kPlaces)
                            : bound_cell(side < 0 ? result.lower : result.upper, side));
      for (const auto& cost : {result.alg, result.opt})
        row.push_back(!cost ? "" : (cost->get_den() == 1 ? cost->get_str() : decimal_text(*cost, kPlaces)));
      if (has_errors)
        row.push_back(
            outcome.status == Status::kFailed ? boost::replace_all_copy(outcome.message, "\n  ", "; ") : "");
    }
  }
  return table;
}

void write_results_plot(const std::string& path, const std::string& command, const Table& results,
                        const Budget& budget) {
  const std::vector<std::string>& headings = results.front();
  const auto keys = static_cast<std::size_t>(std::ranges::find(headings, "status") - headings.begin());
  const std::vector<Column> columns = key_columns(results, keys);
  const Column& x = *std::ranges::max_element(columns, {}, [](const Column& column) {
    return std::pair(column.numeric && column.values.size() > 1, column.values.size());
  });

  std::map<std::string, std::map<double, double>> lines;  // by title
  for (const auto& row : std::span(results).subspan(1)) {
    std::vector<std::string> title;
    for (const Column& column : columns) {
      if (column.index != x.index && column.values.size() > 1)
        title.push_back(headings[column.index] + '=' + row[column.index]);
    }
    const double place =
        x.numeric ? std::strtod(row[x.index].c_str(), nullptr)
                  : static_cast<double>(std::distance(x.values.begin(), x.values.find(row[x.index])));
    if (!row[keys + 3].empty())
      lines[fmt::format("{}", fmt::join(title, " "))][place] =
          approximate(rational(parse_fraction(row[keys + 3])));
  }
  if (lines.empty()) throw InputError("no task has a ratio to draw");
  if (lines.size() > kMaxLines) {
    throw InputError(
        fmt::format("a plot has at most {} lines; vary fewer keys, or plot results.csv yourself", kMaxLines));
  }

  std::string fixed;
  for (const Column& column : columns) {
    if (column.values.size() == 1)
      fixed += (fixed.empty() ? ": " : ", ") + headings[column.index] + '=' + *column.values.begin();
  }
  Graph graph{verbatim(command + fixed), {verbatim(headings[x.index])}, {"ratio"}};
  if (!x.numeric) {
    graph.x.lo = -0.5;
    graph.x.hi = static_cast<double>(x.values.size()) - 0.5;
    for (const std::string& value : x.values)
      graph.x.ticks.emplace_back(graph.x.ticks.size(), verbatim(value));
  }
  for (const auto& [title, points] : lines) {
    const std::size_t round = graph.series.size() / kColours.size();
    Graph::Series series{title.empty() ? "" : verbatim(title),
                         line_style(graph.series.size()),
                         {},
                         {},
                         round == 0 ? 0 : static_cast<int>(round) + 2};
    for (const auto& [place, ratio] : points) series.marks.push_back({place, ratio});
    if (x.numeric) series.paths = {series.marks};
    graph.series.push_back(std::move(series));
  }
  write_plot(path, {"", {graph}, 1, 72}, budget);
}

}  // namespace gridbound::api
