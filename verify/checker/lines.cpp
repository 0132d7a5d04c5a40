#include "lines.hpp"

#include <algorithm>
#include <charconv>

namespace gridbound::checker {
namespace {

constexpr std::size_t kMaxLineBytes = 1U << 24U;

std::string_view without_leading_spaces(std::string_view text) {
  return text.substr(std::min(text.find_first_not_of(' '), text.size()));
}

}  // namespace

bool Lines::advance() {
  require(!more(), "unexpected text at the end of the line");
  for (std::streambuf& bytes = *input_.rdbuf(); !more() || rest_[0] == '#';) {
    ++number_;
    line_.clear();
    rest_ = {};
    if (bytes.sgetc() == EOF) return false;
    for (int byte = bytes.sbumpc(); byte != '\n' && byte != EOF; byte = bytes.sbumpc()) {
      require(line_.size() < kMaxLineBytes, "the line is longer than 16 MiB");
      line_ += byte == '\r' || byte == '\t' ? ' ' : static_cast<char>(byte);
    }
    keep(std::ssize(line_) * 4);
    rest_ = without_leading_spaces(line_);
  }
  return true;
}

void Lines::next() {
  const bool found = advance();
  require(found, number_ == 1 ? "the file is empty" : "the file ends too early");
}

void Lines::next(std::string_view keyword) {
  next();
  expect(keyword);
}

void Lines::expect_end_of_file() {
  require(!advance(), "there is text after the end");
  require(!input_.bad(), "the compressed file is cut short or damaged");
}

std::string_view Lines::word() {
  require(more(), "the line ends too early");
  const std::string_view found = rest_.substr(0, rest_.find(' '));
  rest_ = without_leading_spaces(rest_.substr(found.size()));
  return found;
}

bool Lines::accept(std::string_view keyword) {
  if (!rest_.starts_with(keyword) || (rest_.size() > keyword.size() && rest_[keyword.size()] != ' '))
    return false;
  rest_ = without_leading_spaces(rest_.substr(keyword.size()));
  return true;
}

void Lines::expect(std::string_view keyword) {
  if (!accept(keyword)) throw Invalid(number_, "expected '" + std::string(keyword) + "'");
}

Int Lines::integer(std::string_view text, Int least, Int most) const {
  Int value = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
  if (error != std::errc() || end != text.data() + text.size() || value < least || value > most) {
    throw Invalid(number_,
                  "expected a whole number from " + std::to_string(least) + " to " + std::to_string(most));
  }
  return value;
}

std::pair<std::string_view, std::string_view> Lines::split(std::string_view text, char separator) const {
  const std::size_t at = text.find(separator);
  if (at == std::string_view::npos) throw Invalid(number_, std::string("expected '") + separator + "'");
  return {text.substr(0, at), text.substr(at + 1)};
}

std::vector<Int> Lines::integers(std::string_view text, Int most) const {
  std::vector<Int> values;
  for (std::size_t start = 0; start <= text.size();) {
    const std::size_t end = std::min(text.find(',', start), text.size());
    values.push_back(integer(text.substr(start, end - start), 0, most));
    start = end + 1;
  }
  return values;
}

}  // namespace gridbound::checker
