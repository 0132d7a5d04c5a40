#pragma once

#include <string>

#include "adversaries/tree/prove.hpp"
#include "api/formats/sizes.hpp"
#include "api/views/table.hpp"

namespace gridbound::api {

// The parts of a proven tree in words, for its text, drawing and page.
struct TreeWords {
  const ScaledTree& tree;
  const Units& units;

  std::string items() const;
  std::string batch(std::size_t node) const;
  // "3 x {S, S}, 2 x {2S-1}"
  std::string shares(const std::vector<Share>& all, std::size_t node) const;
  std::string outcome(const TreeProof& proof, std::size_t path) const;
  Table path_table(const TreeProof& proof, std::size_t path) const;
};

}  // namespace gridbound::api
