#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "api/formats/notation.hpp"

namespace gridbound::api {

// A bin sequence in any form that Gridbound prints or users type: a list, runs in JSON, a table with a
// header, or a command's whole output, as JSON or as text.
class WrittenBins {
 public:
  // Of an output with several sequences, it takes that of `policy`. Throws InputError.
  WrittenBins(std::string_view text, const std::optional<std::string>& policy, const Budget& budget);

  void refine(Units& units) const;
  Bins bins(const Symbols& symbols, const Instance& instance) const;
  // The text, if it was a plain list.
  std::string_view list() const { return typed_ ? list_ : std::string_view(); }

 private:
  void visit(const SplitRule& splits, const RunVisitor& visitor) const;

  const Budget& budget_;
  std::string list_;
  bool typed_ = false;
  WrittenRuns table_;
};

}  // namespace gridbound::api
