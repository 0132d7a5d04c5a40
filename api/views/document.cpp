#include "api/views/document.hpp"

#include <fmt/format.h>

#include "api/formats/json.hpp"
#include "api/formats/text.hpp"

namespace gridbound::api {

Document& Document::operator+=(const Document& more) {
  for (const auto& part : more.parts) {
    auto* const last = parts.empty() ? nullptr : std::get_if<std::string>(&parts.back());
    if (last != nullptr && std::holds_alternative<std::string>(part)) {
      *last += std::get<std::string>(part);
    } else {
      parts.push_back(part);
    }
  }
  return *this;
}

std::string Document::text() const {
  std::string all;
  for (auto part : parts) {
    if (auto* const table = std::get_if<Table>(&part)) {
      for (auto& row : *table) std::ranges::transform(row, row.begin(), unmarked);
      all += table_text(*table);
    } else {
      all += unmarked(std::get<std::string>(part));
    }
  }
  return all;
}

std::string Document::html() const {
  std::string all;
  for (const auto& part : parts) {
    const auto* const table = std::get_if<Table>(&part);
    if (table == nullptr) {
      for (const std::string& paragraph : paragraphs_of(std::get<std::string>(part)))
        all += "<p>" + xml_text(paragraph) + "</p>\n";
      continue;
    }
    all += "<table>";
    for (const auto& row : *table) {
      all += "<tr>";
      for (const std::string& cell : row)
        all += fmt::format("<{0}>{1}</{0}>", &row == &table->front() ? "th" : "td", xml_text(cell));
      all += "</tr>\n";
    }
    all += "</table>\n";
  }
  return all;
}

// JSON's writer replaces bytes that are not UTF-8.
std::string verbatim(std::string_view text) {
  std::string valid = Json::parse(json_text(Json(text))).get<std::string>();
  std::ranges::replace_if(
      valid, [](unsigned char byte) { return byte < ' ' || byte == 0x7F; }, ' ');
  return kVerbatimMark + valid + kVerbatimMark;
}

std::string unmarked(std::string text) {
  std::erase(text, kVerbatimMark);
  return text;
}

std::vector<std::string> paragraphs_of(std::string_view text) {
  std::vector<std::string> found;
  for (bool goes_on = false; !text.empty();) {
    const std::string_view line = text.substr(0, text.find('\n'));
    text.remove_prefix(std::min(line.size() + 1, text.size()));
    const bool is_indented = line.starts_with("  ");
    if (!line.empty())
      (goes_on && !is_indented ? found.back() += ' ' : found.emplace_back()) += trimmed(line);
    goes_on = !line.empty() && !is_indented && !line.ends_with(':') && !line.ends_with('.');
  }
  return found;
}

std::string xml_text(std::string_view text) {
  std::string xml;
  for (const char letter : text) {
    if (letter == '<' || letter == '>' || letter == '&' || letter == '"') {
      xml += fmt::format("&#{};", int{letter});
    } else if (letter != kVerbatimMark) {
      xml += letter;
    }
  }
  return xml;
}

}  // namespace gridbound::api
