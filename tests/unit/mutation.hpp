#pragma once

#include <sstream>
#include <string>

#include "tests/unit/support.hpp"
#include "verify/checker/certificate.hpp"

namespace gridbound {

inline bool is_accepted(const std::string& certificate) {
  std::istringstream text(certificate);
  try {
    return !checker::check(text).sentence.empty();
  } catch (const checker::Invalid&) {
    return false;
  }
}

// Changes a number between two places a little, or drops a word there.
inline std::string mutated(std::string text, std::size_t from, Dice& dice,
                           std::size_t end = std::string::npos) {
  const std::size_t first = text.find_first_of(
      "0123456789", dice.roll(static_cast<int>(from), static_cast<int>(std::min(end, text.size())) - 1));
  if (first == std::string::npos) return text;
  if (dice.roll(0, 5) == 0) {
    const std::size_t start = text.find_last_of(" \n", first);
    return text.erase(start, text.find_first_of(" \n", first) - start);
  }
  const std::size_t length = std::min<std::size_t>(text.find_first_not_of("0123456789", first) - first, 15);
  return text.replace(
      first, length,
      std::to_string(std::stoll(text.substr(first, length)) + (dice.roll(0, 1) == 0 ? 1 : -1)));
}

}  // namespace gridbound
