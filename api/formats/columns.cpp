#include "api/formats/columns.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <span>

#include "api/formats/numbers.hpp"
#include "api/formats/text.hpp"

namespace gridbound::api {
namespace {

constexpr std::array kSizeNames{"size", "length", "weight", "width"};
constexpr std::array kCountNames{"count",  "quantity", "qty",    "demand", "number",
                                 "amount", "n",        "pieces", "copies"};

std::vector<std::string> split_cells(std::string_view line, char separator) {
  std::vector<std::string> cells(1);
  bool quoted = false;
  for (const char letter : separator == ' ' ? trimmed(line) : line) {
    if (letter == '"') {
      quoted = !quoted;
    } else if (letter != separator || quoted) {
      cells.back() += letter;
    } else if (separator != ' ' || !cells.back().empty()) {
      cells.emplace_back();
    }
  }
  for (std::string& cell : cells) cell = std::string(trimmed(cell));
  while (!cells.empty() && cells.back().empty()) cells.pop_back();
  return cells;
}

char separator_of(std::string_view line) {
  for (const char separator : {';', '\t', '|', ','}) {
    if (trimmed(line).find(separator) != std::string_view::npos) return separator;
  }
  return ' ';
}

// "Length (mm)" names the sizes too.
std::optional<std::size_t> column_named(const std::vector<std::string>& header,
                                        std::span<const char* const> names) {
  std::optional<std::size_t> found;
  for (std::size_t column = 0; column < header.size(); ++column) {
    std::string name = canonical_name(header[column].substr(0, header[column].find_first_of("([")));
    for (const std::string_view prefix : {"item-", "bin-"})
      name.erase(0, name.starts_with(prefix) ? prefix.size() : 0);
    const auto is_meant = [&](const std::string& known) {
      return name == known || name == known + 's' || name + 's' == known;
    };
    if (std::ranges::none_of(names, is_meant)) continue;
    if (found)
      throw InputError(fmt::format("the columns {} and {} could both be meant; keep one",
                                   quote(header[*found]), quote(header[column])));
    found = column;
  }
  return found;
}

struct Header {
  char separator;
  std::size_t columns;
  std::size_t size;
  std::optional<std::size_t> count;
};

std::optional<Header> header_in(std::string_view line) {
  const char separator = separator_of(line);
  const std::vector<std::string> cells = split_cells(line, separator);
  const auto size = column_named(cells, kSizeNames);
  const auto count = column_named(cells, kCountNames);
  // A title may have one of these words too.
  if (!size || (separator == ' ' && !count && cells.size() > 1)) return std::nullopt;
  return Header{cells.size() == 1 ? ';' : separator, cells.size(), *size, count};
}

// A spreadsheet's "3.66E+01" as "36.6". Any other text stays.
std::string without_exponent(const std::string& cell) {
  const std::size_t mark = cell.find_first_not_of("0123456789.");
  if (mark == 0 || mark == std::string::npos || (cell[mark] != 'E' && cell[mark] != 'e')) return cell;
  int exponent = 0;
  const char* const end = cell.data() + cell.size();
  const auto read = std::from_chars(&cell[mark + (cell[mark + 1] == '+' ? 2 : 1)], end, exponent);
  if (read.ec != std::errc() || read.ptr != end || exponent < -18 || exponent > 18) return cell;
  const std::string zeros(19, '0');
  std::string digits = zeros + cell.substr(0, mark);
  const std::size_t point = std::min(digits.find('.'), digits.size());
  (digits.erase(point, 1) += zeros).insert(point + exponent, ".");
  digits.erase(0, std::min(digits.find_first_not_of('0'), point + exponent - 1));
  digits.erase(digits.find_last_not_of('0') + 1);
  if (digits.back() == '.') digits.pop_back();
  return digits;
}

WrittenRun row_of(const Header& header, std::vector<std::string> cells, int line) {
  if (cells.size() > header.columns)
    throw InputError("the row has more cells than the header; write decimals with a point");
  cells.resize(header.columns);
  for (std::string& cell : cells) {
    if (const std::string name = canonical_name(cell);
        name == "total" || name == "sum" || name == "grand-total") {
      throw InputError(quote(cell) +
                       " could name an entry or add up the others; delete the row, or rename it");
    }
    cell = without_exponent(cell);
  }
  const std::string& size = cells[header.size];
  if (size.find(',') != std::string::npos) {
    throw InputError(
        quote(size) +
        " could have a decimal comma or thousands; write decimals with a point, and no other mark");
  }
  if (size.empty() || (header.count && cells[*header.count].empty()))
    throw InputError("a size or a count is missing");
  return {header.count ? parse_fraction(cells[*header.count]) : Ratio(1, 1), parse_size(size), line};
}

// A first line without digits that is no list of sizes either was meant as a header.
void refuse_unknown_header(std::string_view text, const Budget& budget) {
  bool first = true;
  for_each_line(
      text,
      [&](int /*number*/, std::string_view line) {
        if (trimmed(line).empty() || !std::exchange(first, false)) return;
        if (line.find_first_of("0123456789") != std::string_view::npos) return;
        try {
          parse_runs(line, budget);
        } catch (const InputError&) {
          throw InputError(
              fmt::format("the header {} names no column of sizes. Call that one of: {}; and the counts, if "
                          "there are any, one of: {}",
                          quote(trimmed(line)), fmt::join(kSizeNames, ", "), fmt::join(kCountNames, ", ")));
        }
      },
      budget);
}

}  // namespace

std::vector<std::string> cells_of(std::string_view line) {
  return split_cells(line, separator_of(line));
}

std::optional<WrittenRuns> parse_table(std::string_view text, const Budget& budget) {
  std::optional<Header> header;
  WrittenRuns runs;
  bool in_numbers = false;
  for_each_line(
      text,
      [&](int number, std::string_view line) {
        if (!header) {
          in_numbers = in_numbers || trimmed(line).find_first_of("0123456789") == 0;
          if (!in_numbers) header = header_in(line);
        } else if (std::vector<std::string> cells = split_cells(line, header->separator); !cells.empty()) {
          runs.push_back(row_of(*header, std::move(cells), number));
          check_growth(runs, budget);
        }
      },
      budget);
  if (header) return runs;
  refuse_unknown_header(text, budget);
  return std::nullopt;
}

}  // namespace gridbound::api
