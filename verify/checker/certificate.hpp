#pragma once

#include <istream>
#include <string>

#include "game.hpp"

namespace gridbound::checker {

// Reads the first line. Fails on anything but a certificate of a known version.
void read_version(Lines& lines);

struct Claim {
  std::string kind;  // value, interval, lower, upper or worst
  Fraction lower;
  Fraction upper;
  Int line;
};
Claim read_claim(Lines& lines);

// Returns the sentence that the certificate proves, or throws Invalid.
std::string check(std::istream& input, Int max_configurations = kMaxConfigurations);

}  // namespace gridbound::checker
