#include "api/formats/items_file.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <span>

#include "api/formats/columns.hpp"
#include "api/formats/numbers.hpp"
#include "api/formats/text.hpp"

namespace gridbound::api {
namespace {

struct FileRow {
  int line;
  std::string text;
  std::vector<std::string> cells;
  auto owned() const { return std::tie(text, cells); }
};
using FileRows = std::span<const FileRow>;

std::string place_of(const FileRow& row) {
  return fmt::format("line {}", row.line);
}

bool is_count(const std::string& cell) {
  return !cell.empty() && cell.size() < 8 && cell.find_first_not_of("0123456789") == std::string::npos;
}

bool is_number(const std::string& cell) {
  return !cell.empty() && cell.find_first_not_of("0123456789./") == std::string::npos;
}

WrittenSize size_in(const FileRow& row) {
  return blaming(place_of(row), [&] { return parse_size(row.cells.front()); });
}

WrittenRuns items_in(FileRows rows, const Budget& budget) {
  WrittenRuns items;
  const auto is_pair = [](const FileRow& row) {
    return row.cells.size() == 2 && is_count(row.cells[1]) &&
           row.cells[0].find_first_of("xX*") == std::string::npos;
  };
  const bool pairs = std::ranges::any_of(rows, is_pair);
  for (const FileRow& row : rows) {
    blaming(place_of(row), [&] {
      if (pairs && !is_pair(row))
        throw InputError("other lines have a size and a count, and this one has not");
      if (pairs && row.text == row.cells[0] + ',' + row.cells[1]) {
        throw InputError(
            fmt::format("{0} could be {2} items of size {1}, or one number; put the header size,count above "
                        "for the first, or "
                        "write {1}.{2} or {1}{2}",
                        quote(row.text), row.cells[0], row.cells[1]));
      }
      if (pairs) return items.push_back({parse_fraction(row.cells[1]), parse_size(row.cells[0]), row.line});
      for (WrittenRun& run : parse_runs(row.text, budget))
        items.push_back({run.amount, std::move(run.size), row.line});
    });
    if (!items.empty()) check_growth(items, budget);
  }
  return items;
}

// A name, then "capacity count best", then the sizes; perhaps several times, after the number of problems.
std::optional<ItemsFile> or_library(FileRows rows, const std::optional<std::string>& problem,
                                    const Budget& budget) {
  const auto is_heading = [](const FileRow& row) {
    return row.cells.size() == 3 && is_number(row.cells[0]) && is_count(row.cells[1]) &&
           is_count(row.cells[2]);
  };
  std::optional<std::size_t> announced;
  if (rows.size() > 2 && rows[0].cells.size() == 1 && is_count(rows[0].cells[0]) && is_heading(rows[2])) {
    announced = std::stoul(rows[0].cells[0]);
    rows = rows.subspan(1);
  }
  const bool named = rows.size() > 2 && rows[0].cells.size() == 1 && !is_number(rows[0].cells[0]);
  if (rows.size() < 2 || !is_heading(rows[named ? 1 : 0]) || rows[named ? 2 : 1].cells.size() != 1)
    return std::nullopt;
  std::vector<std::string> names;
  std::optional<ItemsFile> chosen;
  while (!rows.empty()) {
    const std::size_t start = named ? 2 : 1;
    if (rows.size() < start || !is_heading(rows[start - 1]))
      throw InputError(place_of(rows[0]) + ": there are more sizes than announced");
    const std::size_t count = std::stoul(rows[start - 1].cells[1]);
    if (rows.size() < start + count)
      throw InputError(
          fmt::format("{}: {} sizes are announced, and fewer follow", place_of(rows[start - 1]), count));
    names.push_back(named ? rows[0].cells[0] : "");
    if (names.back() == problem.value_or(names.front()))
      chosen = {items_in(rows.subspan(start, count), budget), size_in(rows[start - 1]), {}};
    rows = rows.subspan(start + count);
  }
  if (announced && *announced != names.size())
    throw InputError(fmt::format("{} problems are announced, and there are {}", *announced, names.size()));
  if (!chosen) throw InputError("there is no problem " + quote(*problem) + suggestion(*problem, names));
  if (!problem && names.size() > 1) {
    throw RequestError(fmt::format("it holds {} problems; choose one with {}, such as {}", names.size(),
                                   field("problem"), quote(names.front())));
  }
  return chosen;
}

// The number of lines, the capacity, then sizes or pairs. A bare list may start like that by chance.
std::optional<ItemsFile> bpplib(FileRows rows, std::vector<std::string>& warnings, const Budget& budget) {
  if (rows.size() < 3 || rows[0].cells.size() != 1 || rows[1].cells.size() != 1 ||
      !is_count(rows[0].cells[0]) || !is_number(rows[1].cells[0])) {
    return std::nullopt;
  }
  ItemsFile file{items_in(rows.subspan(2), budget), size_in(rows[1]), {}};
  const std::size_t count = std::stoul(rows[0].cells[0]);
  const auto fits = [&](const WrittenRun& run) { return run.size.constant <= file.capacity->constant; };
  if (rows[2].cells.size() == 2) {
    if (count == rows.size() - 2) return file;
    throw InputError(
        fmt::format("{}: {} sizes are announced, and {} follow", place_of(rows[0]), count, rows.size() - 2));
  }
  const bool all_fit = std::ranges::all_of(file.items, fits);
  if (count == file.items.size() && all_fit) {
    file.warnings.push_back(
        fmt::format("it is read as {} items with the capacity {}, as in BPPLIB; if the first two lines are "
                    "sizes too, put the header size above them",
                    count, rows[1].cells[0]));
    return file;
  }
  if (count == file.items.size() ||
      (all_fit && std::ranges::is_sorted(file.items, std::greater(),
                                         [](const WrittenRun& run) { return run.size.constant; }))) {
    warnings.push_back(
        fmt::format("every line is read as a size; in BPPLIB's layout the first would be the count, {}, and "
                    "the second a capacity that holds each item",
                    file.items.size()));
  }
  return std::nullopt;
}

}  // namespace

ItemsFile parse_items_file(std::string_view text, const std::optional<std::string>& problem,
                           const Budget& budget) {
  std::vector<FileRow> rows;
  for_each_line(
      text,
      [&](int number, std::string_view line) {
        std::vector<std::string> cells = cells_of(line);
        if (cells.empty()) return;
        rows.push_back({number, std::string(trimmed(line)), std::move(cells)});
        check_growth(rows, budget);
      },
      budget);
  if (auto file = or_library(rows, problem, budget)) return *file;
  if (problem) throw RequestError(field("problem") + " is for OR-Library's files, and this is not one");
  if (auto table = parse_table(text, budget)) return {std::move(*table), std::nullopt, {}};
  ItemsFile plain;
  if (auto file = bpplib(rows, plain.warnings, budget)) return *file;
  plain.items = items_in(rows, budget);
  return plain;
}

}  // namespace gridbound::api
