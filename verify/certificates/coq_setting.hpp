#pragma once

#include <string>
#include <vector>

#include "adversaries/tree/batch_tree.hpp"
#include "engine/ratio/machine.hpp"

namespace gridbound {

// The items and bins of a theorem, in the words of verify/coq. For one S, a size is {that size, 0}.
struct CoqSetting {
  explicit CoqSetting(const ScaledTree& tree);
  CoqSetting(const Instance& instance, Yardstick yardstick);

  bool limit;
  std::vector<Affine> sizes;
  std::vector<mpz_class> unit;  // the counts, in lowest terms
  Affine lowest;
  Affine highest;

  // Whether the sizes and the bins are the same; the counts may differ.
  bool has_game_of(const CoqSetting& other) const;

  // For the checkers. Its stock is the unit so many times, and no bin is further than `wobble` from a·S.
  std::string record(const mpz_class& times, const Rational& ratio, const mpz_class& wobble,
                     const mpz_class& first_size) const;
  // For a statement.
  std::string sizes_text() const;
  std::string problem_text() const;
  std::string proportions_text() const;
};

std::string coq_number(const Rational& whole);
std::string coq_fraction(const Rational& number);
std::string coq_pair(Affine size);

}  // namespace gridbound
