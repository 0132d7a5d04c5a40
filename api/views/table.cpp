#include "api/views/table.hpp"

#include <algorithm>
#include <boost/algorithm/string/replace.hpp>

#include "api/messages/words.hpp"

namespace gridbound::api {
namespace {

std::string csv_cell(std::string cell) {
  const std::string_view start = trimmed(cell).substr(0, 1);
  const bool negative_number =
      cell.size() > 1 && cell[0] == '-' && cell.find_first_not_of("0123456789.", 1) == std::string::npos;
  if ((start.find_first_of("=+-@") == 0 && !negative_number) || cell.find_first_of("\t\r") == 0) {
    cell.insert(0, "'");
  }
  if (cell.find_first_of(",;\"\n\r\t") == std::string::npos) return cell;
  return '"' + boost::replace_all_copy(cell, "\"", "\"\"") + '"';
}

}  // namespace

std::string table_text(const Table& table) {
  std::vector<std::size_t> widths(table.front().size());
  std::vector<bool> numeric(widths.size(), true);
  for (const auto& row : table) {
    for (std::size_t column = 0; column < row.size(); ++column) {
      widths[column] = std::max(widths[column], display_width(row[column]));
      if (&row != &table.front() && row[column].find_first_not_of("-0123456789") != std::string::npos) {
        numeric[column] = false;
      }
    }
  }
  std::string text;
  for (const auto& row : table) {
    std::string line;
    for (std::size_t column = 0; column < row.size(); ++column) {
      const std::string padding(widths[column] - display_width(row[column]), ' ');
      line += numeric[column] ? padding + row[column] : row[column] + padding;
      line += "  ";
    }
    text += line.substr(0, line.find_last_not_of(' ') + 1) + '\n';
  }
  return text;
}

std::string csv_text(const Table& table) {
  std::string text;
  for (const auto& row : table) {
    for (const std::string& cell : row) text += csv_cell(cell) + (&cell == &row.back() ? '\n' : ',');
  }
  return text;
}

std::string ratio_text(Ratio ratio) {
  return ratio.text() + " = " + ratio.decimal();
}

std::size_t display_width(std::string_view text) {
  return std::ranges::count_if(text, [](unsigned char byte) { return (byte & 0xC0U) != 0x80; });
}

std::string ratio_text(const Rational& ratio) {
  return fraction_text(ratio) + " = " + decimal_text(ratio);
}

}  // namespace gridbound::api
