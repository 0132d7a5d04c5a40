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
#include <optional>
#include <system_error>

#include "engine/model/budget.hpp"

namespace gridbound::api {
namespace {

// For one byte of another encoding. Decoding holds a copy of the text, and room for so many.
constexpr std::size_t kMostUtf8Bytes = 3;

std::optional<std::string> to_utf8(std::string_view bytes, const char* encoding) {
  iconv_t converter = iconv_open("UTF-8", encoding);
  if (reinterpret_cast<std::intptr_t>(converter) == -1) return std::nullopt;
  std::string input(bytes);
  std::string output(kMostUtf8Bytes * input.size(), '\0');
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

}  // namespace

std::string read_text(const std::string& path, const Budget& budget) {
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
    if (waits || bytes.size() > kMaxTextBytes / 64)
      budget.check_room(bytes.capacity() + (1 + kMostUtf8Bytes) * bytes.size());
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

}  // namespace gridbound::api
