#pragma once

#include <array>
#include <string>
#include <vector>

#include "adversaries/tree/linear_tree.hpp"
#include "api/formats/sizes.hpp"
#include "engine/model/budget.hpp"

namespace gridbound::api {

// A batch tree, with its units and the lines that its parts stand on.
struct TreeFile {
  BatchTree tree;
  Units units;
  std::array<std::string, 4> part_lines;  // by TreeError::Part
  std::vector<std::string> path_lines;
  std::vector<std::string> warnings;
  // If its amounts are written with s and ℓ. Those in `tree` then mean nothing.
  std::optional<LinearTree::Factors> factors = {};

  // Each throws InputError with the line, also if the amounts are of the other kind.
  void require_numbers() const;
  ScaledTree scaled(std::optional<Size> size) const;
  ScaledTree at_counts(Proportion counts, std::optional<Size> size) const;
  LinearTree linear(std::optional<Size> size) const;
};

// Both throw InputError with the line.
TreeFile parse_tree(const std::string& text, const Budget& budget = Budget::of_thread());
TreeFile read_tree(const std::string& path, const Budget& budget = Budget::of_thread());

// What parse_tree reads back, after a comment.
std::string tree_text(const BatchTree& tree, const Units& units, const std::string& comment);

std::string batches_text(const std::vector<Batch>& batches, const Units& units);

}  // namespace gridbound::api
