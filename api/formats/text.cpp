#include "api/formats/text.hpp"

#include <fmt/format.h>
#include <iconv.h>

#include <fcntl.h>
#include <poll.h>
#include <unistd.h>
#include <algorithm>
#include <array>
#include <boost/algorithm/string/replace.hpp>
#include <cerrno>
#include <cstdio>
#include <memory>
#include <numeric>
#include <optional>
#include <system_error>

#include "engine/model/budget.hpp"

namespace gridbound::api {
namespace {

std::optional<std::string> to_utf8(std::string_view bytes, const char* encoding) {
  iconv_t converter = iconv_open("UTF-8", encoding);
  if (reinterpret_cast<std::intptr_t>(converter) == -1) return std::nullopt;
  std::string input(bytes);
  std::string output(3 * input.size(), '\0');
  char* from = input.data();
  char* to = output.data();
  std::size_t unread = input.size();
  std::size_t room = output.size();
  iconv(converter, &from, &unread, &to, &room);
  iconv_close(converter);
  if (unread != 0) return std::nullopt;
  output.resize(output.size() - room);
  return output;
}

// Without a mark, UTF-16 shows in the zero half of its first character.
const char* encoding_of(std::string_view bytes) {
  if (bytes.starts_with("\xFF\xFE") || (bytes.size() > 1 && bytes[1] == '\0')) return "UTF-16LE";
  if (bytes.starts_with("\xFE\xFF") || (bytes.size() > 1 && bytes[0] == '\0')) return "UTF-16BE";
  return "UTF-8";
}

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

std::string read_text(const std::string& path) {
  const auto fail = [&] {
    return InputError(fmt::format("cannot read {}: {}", quote(path), std::generic_category().message(errno)));
  };
  const int file = path == "-" ? dup(STDIN_FILENO) : open(path.c_str(), O_RDONLY | O_NONBLOCK | O_CLOEXEC);
  if (file < 0) throw fail();
  const std::unique_ptr<const int, void (*)(const int*)> closer(&file,
                                                                [](const int* opened) { close(*opened); });
  std::string bytes;
  std::array<char, 16384> block{};
  for (ssize_t got = -1; got != 0;) {
    pollfd ready{file, POLLIN, 0};
    const bool waits = poll(&ready, 1, 50) <= 0;
    if (waits || bytes.size() > kMaxTextBytes / 64) Budget::check_watched(6 * bytes.size());
    if (waits) continue;
    got = read(file, block.data(), block.size());
    if (got < 0 && errno != EAGAIN && errno != EINTR) throw fail();
    bytes.append(block.data(), std::max<ssize_t>(got, 0));
    if (bytes.size() > kMaxTextBytes) throw InputError(quote(path) + " is larger than 64 MiB");
  }
  return blaming(path, [&] { return decode_text(bytes); });
}

std::string decode_text(std::string_view bytes) {
  std::optional<std::string> text = to_utf8(bytes, encoding_of(bytes));
  if (!text) text = to_utf8(bytes, "WINDOWS-1252");
  if (!text || text->find('\0') != std::string::npos) throw InputError("this is not a text file");
  boost::replace_all(*text, "\r\n", "\n");
  std::ranges::replace(*text, '\r', '\n');
  return plain_punctuation(*text);
}

std::string plain_punctuation(std::string_view text) {
  using Twin = std::pair<std::string_view, std::string_view>;
  constexpr std::array<Twin, 15> kTwins{{{"\uFEFF", ""},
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
    const auto* twin =
        static_cast<unsigned char>(text[0]) < 0x80
            ? kTwins.end()
            : std::ranges::find_if(kTwins, [&](const Twin& t) { return text.starts_with(t.first); });
    plain += twin == kTwins.end() ? text.substr(0, 1) : twin->second;
    text.remove_prefix(twin == kTwins.end() ? 1 : twin->first.size());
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
