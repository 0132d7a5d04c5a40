#pragma once

// Reading a certificate word by word. docs/certificates.md specifies the format.

#include <cstdint>
#include <istream>
#include <memory>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

namespace gridbound::checker {

using Int = std::int64_t;
inline constexpr Int kMaxNumber = 1'000'000'000'000'000'000;

// The certificate does not prove its claim.
struct Invalid : std::runtime_error {
  Invalid(Int line, const std::string& why)
      : std::runtime_error("line " + std::to_string(line) + ": " + why) {}
};

// A file, decompressed if it is zstd. Throws std::system_error if it cannot be read.
std::unique_ptr<std::istream> open_certificate(const std::string& path);

class Lines {
 public:
  explicit Lines(std::istream& input) : input_(input) {}

  // Moves to the next line that is not blank or a comment. The current line must be used up.
  void next();
  // The same, and the line must start with the keyword.
  void next(std::string_view keyword);
  void expect_end_of_file();

  Int number() const { return number_; }
  bool more() const { return !rest_.empty(); }
  std::string_view word();
  bool accept(std::string_view keyword);
  void expect(std::string_view keyword);

  Int integer(std::string_view text, Int least, Int most) const;
  // The parts before and after the one separator.
  std::pair<std::string_view, std::string_view> split(std::string_view text, char separator) const;
  // Numbers between commas.
  std::vector<Int> integers(std::string_view text, Int most) const;

  void require(bool condition, const char* otherwise) const {
    if (!condition) throw Invalid(number_, otherwise);
  }

 private:
  bool advance();

  std::istream& input_;
  std::string line_;
  std::string_view rest_;
  Int number_ = 0;
};

}  // namespace gridbound::checker
