// What proofs about every scale share: items in proportions, and sizes that may depend on S.
#pragma once

#include <gmpxx.h>

#include <optional>
#include <utility>
#include <vector>

#include "lines.hpp"

namespace gridbound::checker {

using Rational = mpq_class;
using Numbers = std::vector<Rational>;
using Packing = std::vector<Int>;
using Size = std::pair<Int, Int>;  // a·S + b. It compares as the pair does, and costs a.

Rational number_in(const Lines& lines, std::string_view text);
Rational read_number(Lines& lines);
Rational read_amount(Lines& lines);  // not negative
std::string text_of(const Rational& number);

struct Setting {
  static constexpr std::size_t kMaxSizes = 12;
  static constexpr std::size_t kMaxPackings = 20'000;

  std::optional<Int> scale;  // S, or none for the limit
  bool mentions_s = false;
  std::vector<Size> sizes;  // ascending
  Numbers counts;
  Size min_bin;
  Size max_bin;

  // Reads from the rest of the line that names the kind of proof, and moves on to the line after the setting.
  explicit Setting(Lines& lines);
  Size read_size(Lines& lines);
  Size after(Size size) const { return scale ? Size(size.first + 1, 0) : Size(size.first, size.second + 1); }
  Size before(Size size) const { return scale ? Size(size.first - 1, 0) : Size(size.first, size.second - 1); }
  Size volume(const Packing& packing) const;
  // All that fit and are not empty.
  std::vector<Packing> packings(const Lines& lines, Size bin) const;
  std::string size_text(Size size) const;
  std::string text() const;
  std::string items_text() const;
};

}  // namespace gridbound::checker
