#pragma once

#include <array>
#include <string>
#include <vector>

#include "adversaries/tree/batch_tree.hpp"
#include "cli/input/notation.hpp"

namespace gridbound::cli {

// A batch tree, with the lines that its parts stand on.
struct TreeFile {
  BatchTree tree;
  std::array<std::string, 3> part_lines;  // by TreeError::Part
  std::vector<std::string> path_lines;

  // Throws InputError with the line.
  ScaledTree scaled(std::optional<Size> size) const;
};

// Throws InputError with the line.
TreeFile parse_tree(const std::string& text);
// What parse_tree reads back, after a comment.
std::string tree_text(const BatchTree& tree, const std::string& comment);

// Throws InputError if the size uses M and there is none yet.
Affine affine_of(const WrittenSize& size, std::optional<Affine> max_bin);
std::string affine_text(Affine size);
std::string batches_text(const std::vector<Batch>& batches);

}  // namespace gridbound::cli
