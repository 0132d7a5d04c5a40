#pragma once

#include "game.hpp"
#include "verdict.hpp"

namespace gridbound::checker {

// Reads the first line, and moves on to the second. Fails on anything but a certificate of a known version.
Int read_version(Lines& lines);

struct Claim {
  ClaimKind kind;
  Fraction lower;
  Fraction upper;
  Int line;
};

Claim read_claim(Lines& lines);

// Returns what the certificate proves. Throws Invalid, or Unreadable if it is of a later version.
Verdict check(std::istream& input, const Settings& settings = {});

}  // namespace gridbound::checker
