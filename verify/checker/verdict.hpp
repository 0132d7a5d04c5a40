#pragma once

#include <string>

namespace gridbound::checker {

enum class ClaimKind {
  kValue,
  kInterval,
  kLower,
  kUpper,
  kWorst,
  kTree,
  kRandomizedTree,
  kRatio,
  kOptimal,
  kCurve
};

// What a certificate proves.
struct Verdict {
  ClaimKind kind;
  // The ends of the claim, as "p/q"; empty where it has none.
  std::string lower;
  std::string upper;
  std::string sentence;
};

}  // namespace gridbound::checker
