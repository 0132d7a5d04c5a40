#pragma once

#include <string>
#include <variant>
#include <vector>

#include "api/views/table.hpp"

namespace gridbound::api {

// Lines of text with tables between them, for the terminal, a page or LaTeX.
struct Document {
  std::vector<std::variant<std::string, Table>> parts;

  Document() = default;
  // NOLINTBEGIN(google-explicit-constructor): text and tables are added as they are.
  Document(std::string text) : parts{std::move(text)} {}
  Document(const char* text) : Document(std::string(text)) {}
  Document(Table table) : parts{std::move(table)} {}
  // NOLINTEND(google-explicit-constructor)

  Document& operator+=(const Document& more);
  friend Document operator+(Document first, const Document& second) { return first += second; }

  std::string text() const;
  std::string html() const;
};

// Marks a user's text within a line, so that no view takes it for notation. It loses its control characters.
std::string verbatim(std::string_view text);
inline constexpr char kVerbatimMark = '\1';  // before and after
std::string unmarked(std::string text);

// Lines that only wrap are joined.
std::vector<std::string> paragraphs_of(std::string_view text);

std::string xml_text(std::string_view text);

}  // namespace gridbound::api
