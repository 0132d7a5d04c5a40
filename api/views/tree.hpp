#pragma once

#include <string>

#include "adversaries/tree/prove.hpp"
#include "api/formats/sizes.hpp"
#include "api/views/document.hpp"

namespace gridbound::api {

// The parts of a proven tree in words, for its text, drawing and page.
struct TreeWords {
  const ScaledTree& tree;
  const Units& units;

  std::string amounts() const;
  std::string items() const;
  // "M = 4S; bins from 2S"
  std::string bins() const;
  // " as S grows", " at S=100", or nothing.
  std::string scale(bool at_given_size) const;
  // "Let there be ...", for a theorem.
  std::string premise(const std::string& items, bool at_given_size) const;
  std::string contents(const Packing& packing) const;
  std::string batch(std::size_t node) const;
  // "3 x {S, S}, 2 x {2S-1}"
  std::string shares(const std::vector<Share>& all, std::size_t node) const;
  std::string outcome(const TreeProof& proof, std::size_t path) const;
  Table path_table(const TreeProof& proof, std::size_t path) const;
  // Each path's outcome and table, after this word.
  Document paths(const TreeProof& proof, const std::string& word) const;
};

inline const char* name_of(Algorithms algorithms) {
  return algorithms == Algorithms::kRandomized ? "randomized" : "deterministic";
}

}  // namespace gridbound::api
