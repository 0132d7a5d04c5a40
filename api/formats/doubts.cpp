#include "api/formats/doubts.hpp"

#include <fmt/format.h>
#include <boost/algorithm/string/replace.hpp>

#include <algorithm>

#include "api/formats/notation.hpp"
#include "api/formats/text.hpp"

namespace gridbound::api {
namespace {

constexpr const char* kDigits = "0123456789";

std::vector<std::string_view> parts_of(std::string_view text, const char* separators) {
  std::vector<std::string_view> parts;
  for (std::size_t start = 0; start <= text.size();) {
    const std::size_t end = std::min(text.find_first_of(separators, start), text.size());
    parts.push_back(text.substr(start, end - start));
    start = end + 1;
  }
  return parts;
}

bool is_digits(std::string_view text) {
  return !text.empty() && text.find_first_not_of(kDigits) == std::string_view::npos;
}

// "2*S+1", where the count could be a factor.
void doubt_star(std::string_view entry, std::vector<std::string>& doubts) {
  const std::size_t star = entry.find('*');
  if (star == std::string_view::npos || entry.find_first_of("*xX", star + 1) != std::string_view::npos)
    return;
  const std::string_view count = trimmed(entry.substr(0, star));
  const std::string_view size = trimmed(entry.substr(star + 1));
  if (!is_digits(count) || size.find_first_of("SsLlMm") != 0) return;
  doubts.push_back(
      fmt::format("{0} is read as {1} of size {2}, not as one of size {1}{2}; write {1}x{2} for the first, "
                  "or {1}{2} for the second",
                  quote(trimmed(entry)), count, size));
}

// "1,200" and "12,5", where the comma could be inside a number.
void doubt_commas(std::string_view word, Size largest, std::vector<std::string>& doubts) {
  const std::vector<std::string_view> parts = parts_of(word, ",");
  for (std::size_t first = 0, end = 1; first < parts.size(); first = end++) {
    while (end < parts.size() && is_digits(parts[end])) ++end;
    const std::string_view head = parts[first].substr(parts[first].find_last_of("xX*[\"") + 1);
    if (!is_digits(head) || end == first + 1) continue;
    const std::string typed(head.data(), parts[end - 1].data() + parts[end - 1].size());
    const std::string joined = boost::replace_all_copy(typed, ",", "");
    const bool grouped =
        head.size() <= 3 && typed.size() == head.size() + 4 * (end - first - 1) && joined.size() <= 13 &&
        std::all_of(&parts[first + 1], &parts[end - 1] + 1, [](auto part) { return part.size() == 3; });
    const bool thousands = grouped && (head.size() <= 2 || std::stoll(joined) <= largest);
    if (!thousands && (end != first + 2 || parts[first + 1].size() > 2)) continue;
    const std::string meant = thousands ? joined : boost::replace_all_copy(typed, ",", ".");
    doubts.push_back(
        fmt::format("{0} is read as the separate numbers {1}, not as {2}; write '{3}' for the first, or {2} "
                    "for the second",
                    quote(typed), boost::replace_all_copy(typed, ",", " and "), meant,
                    boost::replace_all_copy(typed, ",", ", ")));
  }
}

}  // namespace

std::vector<std::string> doubts_about(std::string_view list, Size largest, const Budget& budget) {
  constexpr std::size_t kMostDoubts = 3;
  std::vector<std::string> doubts;
  int lines = 0;
  int pairs = 0;
  for_each_line(
      list,
      [&](int /*number*/, std::string_view line) {
        if (doubts.size() >= kMostDoubts || trimmed(line).empty()) return;
        for (const std::string_view entry : parts_of(line, ",;")) doubt_star(entry, doubts);
        for (const std::string_view word : parts_of(line, " \t;")) doubt_commas(word, largest, doubts);
        std::vector<std::string_view> cells = parts_of(line, ",; \t\"");
        std::erase(cells, "");
        ++lines;
        pairs += cells.size() == 2 && is_digits(cells[0]) && is_digits(cells[1]) ? 1 : 0;
      },
      budget);
  doubts.resize(std::min(doubts.size(), kMostDoubts));
  if (lines > 1 && pairs == lines) {
    doubts.emplace_back(
        "each line is read as two sizes, not as a count and a size; write one size a line for the first, or "
        "put the header count,size above for the second");
  }
  return doubts;
}

}  // namespace gridbound::api
