#pragma once

// Reading a certificate word by word. docs/certificates.md specifies the format.

#include <atomic>
#include <cstdint>
#include <functional>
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

// The file cannot be opened, or is in a form that the checker does not read. That says nothing about its
// claim.
struct Unreadable : std::runtime_error {
  using std::runtime_error::runtime_error;
};

struct Settings {
  Int max_configurations = 1 << 24;
  int threads = 1;
  // Called often, from any thread, with the change in the memory in use. It may throw to end the check.
  std::function<void(Int bytes)> poll = [](Int /*bytes*/) {};
};

// A file, decompressed if it is zstd. Throws Unreadable.
std::unique_ptr<std::istream> open_certificate(const std::string& path);

class Lines {
 public:
  explicit Lines(std::istream& input, Settings settings = {})
      : input_(input), settings_(std::move(settings)) {}
  Lines(const Lines&) = delete;
  Lines& operator=(const Lines&) = delete;
  ~Lines() {
    try {
      settings_.poll(-kept_);
    } catch (...) {
      // The check is over anyway.
    }
  }

  const Settings& settings() const { return settings_; }
  // Accounts for memory, from any thread. What is not given back stays in use until the check ends.
  void keep(Int bytes) const {
    settings_.poll(bytes);
    kept_ += bytes;
  }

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
  Settings settings_;
  mutable std::atomic<Int> kept_ = 0;
  std::string line_;
  std::string_view rest_;
  Int number_ = 0;
};

}  // namespace gridbound::checker
