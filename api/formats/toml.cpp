#include "api/formats/toml.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <boost/algorithm/string/replace.hpp>
#include <charconv>

namespace gridbound::api {
namespace {

// Where the string or the comment that starts at `at` has its last letter.
std::size_t end_of_quoted(std::string_view text, std::size_t at) {
  const char mark = text[at];
  const std::string triple(3, mark);
  if (mark == '#') return std::min(text.find('\n', at), text.size()) - 1;
  const bool long_form = text.substr(at).starts_with(triple);
  for (at += long_form ? 3 : 1; at < text.size(); ++at) {
    if (mark == '"' && text[at] == '\\') {
      ++at;
    } else if (long_form && text.substr(at).starts_with(triple)) {
      return std::min(text.find_first_not_of(mark, at), text.size()) - 1;
    } else if (!long_form && (text[at] == mark || text[at] == '\n')) {
      break;
    }
  }
  return std::min(at, text.size() - 1);
}

// The parser recurses once per part of a dotted key, with no limit of its own.
void refuse_deep_keys(std::string_view text) {
  constexpr int kMostDots = 8;
  int dots = 0;
  for (std::size_t at = 0; at < text.size(); ++at) {
    const char letter = text[at];
    if (letter == '"' || letter == '\'' || letter == '#') at = end_of_quoted(text, at);
    if (letter == '\n' || letter == ',' || letter == '=') dots = 0;
    if (letter == '.' && ++dots > kMostDots)
      throw InputError(
          fmt::format("line {}: too many dots", std::ranges::count(text.substr(0, at), '\n') + 1));
  }
}

// toml++ 3.3 has undefined behaviour on some letters outside ASCII where it expects a space. So it gets only
// ASCII: other bytes pass through it as "`" and two hex digits.
std::string to_ascii(const std::string& text) {
  std::string ascii;
  for (const char letter : text) {
    const auto byte = static_cast<unsigned char>(letter);
    ascii += byte >= 0x80 || letter == '`' ? fmt::format("`{:02x}", byte) : std::string(1, letter);
  }
  return ascii;
}

std::string from_ascii(std::string_view ascii) {
  std::string text;
  for (; !ascii.empty(); ascii.remove_prefix(1)) {
    auto byte = static_cast<unsigned char>(ascii[0]);
    if (byte == '`' && ascii.size() > 2 &&
        std::from_chars(&ascii[1], &ascii[2] + 1, byte, 16).ec == std::errc()) {
      ascii.remove_prefix(2);
    }
    text += static_cast<char>(byte);
  }
  return text;
}

}  // namespace

std::int64_t version_of(const toml::table& table) {
  for (const auto& [key, value] : table) {
    if (canonical_name(key.str()) != "version") continue;
    const std::string typed = value.value_or<std::string>("");
    return typed == "1" || typed == "2" ? typed[0] - '0' : value.value_or<std::int64_t>(0);
  }
  return 1;
}

toml::table parse_toml(const std::string& text, int latest) {
  refuse_deep_keys(text);
  try {
    toml::table table = toml::parse(to_ascii(text));
    for (const auto& [key, value] : table) {
      if (canonical_name(key.str()) == "version" && (version_of(table) < 1 || version_of(table) > latest))
        throw InputError(line_of(value) + ": unknown version; this program reads " +
                         (latest == 1 ? "version 1" : fmt::format("versions 1 to {}", latest)));
    }
    return table;
  } catch (const toml::parse_error& error) {
    throw InputError(fmt::format(
        "line {}: {}", error.source().begin.line,
        boost::replace_all_copy(std::string(error.description()), "'`'", "a character that needs quotes")));
  }
}

std::string line_of(const toml::node& node) {
  return fmt::format("line {}", node.source().begin.line);
}

Entries entries_of(const toml::table& table, const std::vector<std::string>& known) {
  Entries entries;
  for (const auto& [key, value] : table) {
    const std::string typed = canonical_name(from_ascii(key.str()));
    const auto name = std::ranges::find(known, typed, canonical_name);
    if (name == known.end())
      throw InputError(line_of(value) + ": unknown key " + quote(from_ascii(key.str())) +
                       suggestion(typed, known));
    if (find_entry(entries, *name) != nullptr)
      throw InputError(line_of(value) + ": " + *name + " is given twice");
    entries.emplace_back(*name, &value);
  }
  std::ranges::sort(entries, [](const auto& a, const auto& b) {
    return a.second->source().begin < b.second->source().begin;
  });
  return entries;
}

const toml::node* find_entry(const Entries& entries, std::string_view name) {
  const auto entry =
      std::ranges::find_if(entries, [&](const auto& candidate) { return candidate.first == name; });
  return entry == entries.end() ? nullptr : entry->second;
}

std::string scalar_text(const toml::node& node) {
  if (const auto* text = node.as_string()) return from_ascii(text->get());
  if (const auto* integer = node.as_integer()) return std::to_string(integer->get());
  if (const auto* truth = node.as_boolean()) return truth->get() ? "true" : "false";
  // The shortest digits that give this double are the ones typed, up to 15 of them.
  if (const auto* decimal = node.as_floating_point()) {
    std::array<char, 400> digits{};
    return {digits.data(),
            std::to_chars(digits.begin(), digits.end(), decimal->get(), std::chars_format::fixed).ptr};
  }
  throw InputError("expected a number, or text in quotes");
}

const toml::node& required_entry(const Entries& entries, std::string_view name, const std::string& text) {
  if (const toml::node* node = find_entry(entries, name)) return *node;
  throw InputError(
      fmt::format("line {}: the file ends without {}", std::ranges::count(text, '\n') + 1, name));
}

}  // namespace gridbound::api
