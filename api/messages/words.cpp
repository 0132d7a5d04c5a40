#include "api/messages/words.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <numeric>

namespace gridbound::api {
namespace {

std::size_t edit_distance(std::string_view a, std::string_view b) {
  std::vector<std::size_t> row(b.size() + 1);
  std::iota(row.begin(), row.end(), 0);
  for (const char letter : a) {
    std::size_t diagonal = row[0]++;
    for (std::size_t j = 1; j <= b.size(); ++j) {
      const std::size_t replaced = diagonal + (letter == b[j - 1] ? 0 : 1);
      diagonal = row[j];
      row[j] = std::min({replaced, row[j] + 1, row[j - 1] + 1});
    }
  }
  return row.back();
}

}  // namespace

std::string plain_punctuation(std::string_view text) {
  using Replacement = std::pair<std::string_view, std::string_view>;
  constexpr std::array<Replacement, 15> kPlainForms{{{"\uFEFF", ""},
                                                     {"\u200B", ""},
                                                     {"\u00A0", " "},
                                                     {"\u2009", " "},
                                                     {"\u202F", " "},
                                                     {"\u2212", "-"},
                                                     {"\u2010", "-"},
                                                     {"\u2011", "-"},
                                                     {"\u2013", "-"},
                                                     {"\u2014", "--"},
                                                     {"\u201C", "\""},
                                                     {"\u201D", "\""},
                                                     {"\u2018", "'"},
                                                     {"\u2019", "'"},
                                                     {"\u2217", "*"}}};
  if (std::ranges::all_of(text, [](unsigned char letter) { return letter < 0x80; })) return std::string(text);
  std::string plain;
  while (!text.empty()) {
    const auto* replacement = static_cast<unsigned char>(text[0]) < 0x80
                                  ? kPlainForms.end()
                                  : std::ranges::find_if(kPlainForms, [&](const Replacement& t) {
                                      return text.starts_with(t.first);
                                    });
    plain += replacement == kPlainForms.end() ? text.substr(0, 1) : replacement->second;
    text.remove_prefix(replacement == kPlainForms.end() ? 1 : replacement->first.size());
  }
  return plain;
}

std::string lower_case(std::string_view text) {
  std::string lower(text);
  for (char& letter : lower) {
    if (letter >= 'A' && letter <= 'Z') letter = static_cast<char>(letter - 'A' + 'a');
  }
  return lower;
}

std::string_view trimmed(std::string_view text) {
  const std::size_t first = text.find_first_not_of(" \t\n\r");
  if (first == std::string_view::npos) return {};
  return text.substr(first, text.find_last_not_of(" \t\n\r") + 1 - first);
}

std::string canonical_name(std::string_view text) {
  std::string name;
  for (const char letter : lower_case(trimmed(plain_punctuation(text)))) {
    const bool gap = letter == ' ' || letter == '_' || letter == '-' || letter == '\t';
    if (!gap || !name.ends_with('-')) name += gap ? '-' : letter;
  }
  return name;
}

std::string quote(std::string_view text) {
  std::size_t length = std::min<std::size_t>(text.size(), 200);
  while (length < text.size() && (static_cast<unsigned char>(text[length]) & 0xC0U) == 0x80) ++length;
  std::string shown(text.substr(0, length));
  std::ranges::replace_if(
      shown, [](unsigned char letter) { return letter < ' ' || letter == 0x7F; }, ' ');
  return fmt::format("'{}{}'", shown, length < text.size() ? "..." : "");
}

std::string suggestion(std::string_view name, const std::vector<std::string>& names) {
  const std::string typed = lower_case(name.substr(0, 100));
  const auto distance = [&](const std::string& known) {
    return typed.size() > 3 && lower_case(known).starts_with(typed) ? 1
                                                                    : edit_distance(typed, lower_case(known));
  };
  const auto nearest = std::ranges::min_element(names, {}, distance);
  if (nearest != names.end() && 2 * distance(*nearest) <= std::max(typed.size(), nearest->size())) {
    return fmt::format("; did you mean '{}'?", *nearest);
  }
  return fmt::format("; choose from {}", fmt::join(names, ", "));
}

}  // namespace gridbound::api
